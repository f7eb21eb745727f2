import { hasAtom, type Pattern } from '../artifacts/pattern.js';

/** CR LF, or twice that after a careless conversion. */
export const LONGEST_BREAK = 4;

/** YARA limits how often a regular expression may branch. */
const MOST_PIECES = 16;

/** ClamAV needs this many fixed bytes on each side of a gap. */
const SHORTEST_PIECE = 2;

const BREAK = /(?<![\r\n])[\r\n]{1,4}(?![\r\n])/g;
const BREAK_OR_WORD = /(?<![\r\n])[\r\n]{1,4}(?![\r\n])|(?<![\\\r\n])(?=\\[a-z])/g;

/**
 * A pattern's fixed pieces. Between two of them a file may have a line break or none, so a match does not depend on
 * where the writer wrapped its lines, or on whether mail or git rewrote their ends.
 */
export function piecesOf({ text, wraps }: Pattern): string[] {
  if (!wraps && !/[\r\n]/.test(text)) return [text];
  const pieces: string[] = [];
  let start = 0;
  for (const { index, 0: lineBreak } of text.matchAll(wraps ? BREAK_OR_WORD : BREAK)) {
    const end = index + lineBreak.length;
    if (index - start < SHORTEST_PIECE || text.length - end < SHORTEST_PIECE) continue;
    // Near the limit, the places left go to the sample's real breaks.
    if (pieces.length >= (lineBreak ? MOST_PIECES : MOST_PIECES / 2)) continue;
    pieces.push(text.slice(start, index));
    start = end;
  }
  pieces.push(text.slice(start));
  return pieces.some(hasAtom) ? pieces : [text];
}

/** Which bytes must not follow a match, where the pattern ends inside a token. */
export function edgeOf({ text, next }: Pattern): 'digit' | 'letter' | undefined {
  if (next === undefined) return undefined;
  return /\d$/.test(text) ? 'digit' : 'letter';
}
