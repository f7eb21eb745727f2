import type { ControlWord } from '../../rtf/events.js';
import { SIDES } from '../formats.js';
import type { Side } from '../model.js';

export interface Border {
  readonly owner: 'paragraph' | 'cell';
  readonly sides: readonly Side[];
}

/** The words that say which border the next ones describe. Those of rows, pages and characters are not kept. */
const PLACES = new Map<string, Border>([
  ['box', { owner: 'paragraph', sides: SIDES }],
  ...SIDES.map((side): [string, Border] => [`brdr${side[0]}`, { owner: 'paragraph', sides: [side] }]),
  ...SIDES.map((side): [string, Border] => [`clbrdr${side[0]}`, { owner: 'cell', sides: [side] }]),
]);
const NO_LINE = /^brdr(none|nil|tbl|btw|bar)$/;
const DETAIL = /^(brdrw|brdrcf|brsp)$/;

/** A border takes two words: its place, then its line. Returns a function that gives the border at the second. */
export function borderReader(): (word: ControlWord) => Border | undefined {
  let place: Border | undefined;
  return ({ name }) => {
    if (place && DETAIL.test(name)) return undefined;
    const drawn = place && name.startsWith('brdr') && !PLACES.has(name) && !NO_LINE.test(name) ? place : undefined;
    place = PLACES.get(name);
    return drawn;
  };
}
