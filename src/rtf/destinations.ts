/**
 * Whether a control word opens a destination where it stands. For most words the answer is fixed. The exceptions are
 * those that analysts have tried in Word and reported to oletools; exploit kits use them to split an object's data.
 */
import { PROSE_DESTINATIONS } from './characters.js';
import { opensDestination, WORD_NAMES, wordId } from './vocabulary.js';

/** What a destination holds, as far as it changes the meaning of the words inside it. */
export type Content = 'prose' | 'entries' | 'hex' | 'other';

/** Where a word stands. */
export interface Position {
  readonly content: Content;
  readonly startsGroup: boolean;
  readonly isStarred: boolean;
}

const CONTENTS = new Array<Content>(WORD_NAMES.length).fill('other');
for (const name of PROSE_DESTINATIONS) CONTENTS[wordId(name)] = 'prose';
for (const name of ['fonttbl', 'fontemb', 'stylesheet', 'object', 'xe']) CONTENTS[wordId(name)] = 'entries';
for (const name of ['objdata', 'pict', 'datastore', 'themedata', 'colorschememapping', 'datafield', 'svb']) {
  CONTENTS[wordId(name)] = 'hex';
}

const [FIELD, FIELD_RESULT] = [wordId('field'), wordId('fldrslt')];

export function contentOf(id: number, around: Content): Content {
  // A field inside another's instruction is a part of that instruction.
  if (around === 'other' && (id === FIELD || id === FIELD_RESULT)) return 'other';
  return CONTENTS[id]!;
}

/**
 * The specification calls these destinations, but Word gives them no text: in data or in a value, what follows still
 * belongs to the destination around them. They open one only as writers use them, with a group of their own.
 */
export const IDLE_DESTINATIONS: ReadonlySet<string> = new Set(
  `atnicn atntime fname fontfile htmltag keycode maln mhtmltag mmath mmathPr nextfile objitem objtime objtopic private
  pxe rsidtbl`.split(/\s+/),
);

type Condition = (position: Position) => boolean;

const standsAsWritten: Condition = ({ content, startsGroup }) =>
  startsGroup && (content === 'prose' || content === 'entries');

const CONDITIONS = new Array<Condition | undefined>(WORD_NAMES.length).fill(undefined);
for (const name of IDLE_DESTINATIONS) CONDITIONS[wordId(name)] = standsAsWritten;
// In text these two only choose between two spellings of it.
CONDITIONS[wordId('upr')] = CONDITIONS[wordId('ud')] = ({ content }) => content === 'hex';
// A flag in the specification, which Word lets take the rest of its group.
CONDITIONS[wordId('pnaiu')] = ({ content, isStarred }) => isStarred || content === 'hex';
// Without a group it would take the rest of the document, which LibreOffice shows.
CONDITIONS[wordId('pn')] = ({ content, startsGroup }) => startsGroup || content !== 'prose';

/** 1 for each word that opens a destination somewhere, by its id. */
export const MAY_OPEN = Uint8Array.from(CONDITIONS, (condition, id) => Number(!!condition || opensDestination(id)));

/** For a word of `MAY_OPEN`. */
export function opensAt(id: number, content: Content, startsGroup: boolean, isStarred: boolean): boolean {
  return CONDITIONS[id]?.({ content, startsGroup, isStarred }) ?? true;
}
