/**
 * Most of a document is formatting that the visitor has no handler for. This passes over it in one tight loop, with no
 * call for each token, and stops before anything that someone may want: the tokenizer takes it from there.
 */
import { APOSTROPHE, BACKSLASH, CLOSE_BRACE, isDigit, isLetter, MINUS, OPEN_BRACE, SPACE } from './bytes.js';
import { findWord, hashLetter } from './vocabulary.js';

/** A number with more characters than this, its space included, goes to the visitor's `longNumber`. */
export const LONGEST_SHORT_NUMBER = 6;

/** When a control word must not be passed over. */
export const Need = { never: 0, withText: 1, always: 2 } as const;

const LONGEST_NAME = 32;

/** Longer text is left to the tokenizer's native searches. */
const LONGEST_TEXT = 96;

/** The offset of the first token from `start` on that is wanted, or that comes too near the end of the bytes. */
export function passOver(bytes: Uint8Array, start: number, needs: Uint8Array, wantsText: boolean): number {
  const safeEnd = bytes.length - LONGEST_TEXT - 2;
  const wanted = wantsText ? Need.withText : Need.always;
  while (start < safeEnd) {
    let at = start;
    let byte = bytes[at]!;
    if (byte !== BACKSLASH) {
      if (wantsText) break;
      while (byte !== BACKSLASH && byte !== OPEN_BRACE && byte !== CLOSE_BRACE && at - start < LONGEST_TEXT)
        byte = bytes[++at]!;
      if (byte !== BACKSLASH) return at;
    } else if ((byte = bytes[++at]!) === APOSTROPHE) {
      if (wantsText) break;
      at += 3;
    } else {
      let hash = 0;
      for (; isLetter(byte) && at - start <= LONGEST_NAME; byte = bytes[++at]!) hash = hashLetter(hash, byte);
      if (isLetter(byte) || needs[findWord(bytes, start + 1, at, hash)]! >= wanted) break;
      const nameEnd = at;
      if (byte === MINUS && isDigit(bytes[at + 1]!)) byte = bytes[++at]!;
      while (isDigit(byte) && at - nameEnd <= LONGEST_SHORT_NUMBER) byte = bytes[++at]!;
      if (byte === SPACE) at++;
      if (at - nameEnd > LONGEST_SHORT_NUMBER) break;
    }
    start = at;
  }
  return start;
}
