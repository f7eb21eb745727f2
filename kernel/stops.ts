/** Lists the tokens that somebody may want. src/rtf/stops.ts describes the list, and reads it. */
import {
  BRACE_CLOSES,
  BRACE_OPENS,
  LONGEST_SHORT_NUMBER,
  MARGIN,
  NO_PARAMETER,
  STOP_SIZE,
  UNCUT,
} from '../src/rtf/stop-format';
import { digits, equalTo, leading, letters } from './lanes';
import { findWord, LONGEST_NAME, MOST_WORDS } from './words';

export const WINDOW_SIZE = 0x20000;
export const WINDOW = memory.data(WINDOW_SIZE, 16);

/** Not 0 for each word to list, by its id. */
export const NEEDS = memory.data(MOST_WORDS, 16);

/** Few enough to stay in the processor's cache until they are read. */
const MOST_STOPS = 4096;
const BLOCK = 64;
export const STOPS = memory.data(4 * STOP_SIZE * (MOST_STOPS + BLOCK + 1), 16);

const SPACE = 0x20;
const APOSTROPHE = 0x27;
const MINUS = 0x2d;
const ZERO = 0x30;
const BACKSLASH = 0x5c;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/** Any number of this many digits fits 31 bits. */
const MOST_DIGITS = 9;

/**
 * `at` must not lie inside a symbol or binary data. The list ends at the word `bin`, since only the tokenizer can tell
 * where its data ends.
 */
export function listStops(at: i32, length: i32, bin: i32): i32 {
  let count = 0;
  while (at + MARGIN <= length && count < MOST_STOPS) {
    const block = at;
    at += BLOCK;
    let marks =
      marksOf(block) | (marksOf(block + 16) << 16) | (marksOf(block + 32) << 32) | (marksOf(block + 48) << 48);
    while (marks !== 0) {
      const start = block + (ctz(marks) as i32);
      marks &= marks - 1;
      const byte = byteAt(start);
      if (byte !== BACKSLASH) {
        add(count++, start, byte === OPEN_BRACE ? BRACE_OPENS : BRACE_CLOSES);
        continue;
      }

      const bytes = v128.load(WINDOW + start + 1);
      const letterCount = leading(letters(bytes));
      if (letterCount === 0) {
        const isEscape = byteAt(start + 1) === APOSTROPHE;
        if (!isEscape) add(count++, start, UNCUT);
        // A brace or a backslash inside a symbol starts no token.
        const end = start + (isEscape ? 4 : 2);
        if (end < at) marks &= (-1 as u64) << ((end - block) as u64);
        else {
          at = end;
          break;
        }
      } else if (letterCount > LONGEST_NAME) add(count++, start, UNCUT);
      else {
        const id = findWord(bytes, letterCount);
        if (id === bin) return add(count, start, UNCUT);
        const nameEnd = start + 1 + letterCount;
        // The first word of a group tells whether the group is a destination.
        const isFirst = i32(byteAt(start - 1) === OPEN_BRACE);
        // One branch instead of three, since the processor cannot foresee any of them.
        if (load<u8>(NEEDS + id) | isFirst | i32(mayBeLong(nameEnd))) count = addWord(count, start, nameEnd, id);
      }
    }
  }
  return add(count, at, UNCUT);
}

/** A bit for each of sixteen bytes that is a backslash or a brace. */
function marksOf(at: i32): u64 {
  const bytes = v128.load(WINDOW + at);
  const braces = v128.or(equalTo(bytes, OPEN_BRACE), equalTo(bytes, CLOSE_BRACE));
  return i8x16.bitmask(v128.or(braces, equalTo(bytes, BACKSLASH))) as u64;
}

/** Whether the number after a name, with its sign and a space, may be a long one. */
function mayBeLong(nameEnd: i32): bool {
  return leading(digits(v128.load(WINDOW + nameEnd + 1))) >= LONGEST_SHORT_NUMBER - 1;
}

function addWord(index: i32, start: i32, nameEnd: i32, id: i32): i32 {
  const first = nameEnd + i32(byteAt(nameEnd) === MINUS);
  const digitCount = leading(digits(v128.load(WINDOW + first)));
  if (digitCount > MOST_DIGITS) return add(index, start, UNCUT);
  let end = nameEnd;
  let parameter = NO_PARAMETER;
  if (digitCount > 0) {
    parameter = 0;
    for (end = first; end < first + digitCount; end++) parameter = 10 * parameter + byteAt(end) - ZERO;
    if (first > nameEnd) parameter = -parameter;
  }
  const stop = STOPS + 4 * STOP_SIZE * index;
  store<i32>(stop, end + i32(byteAt(end) === SPACE), 8);
  store<i32>(stop, nameEnd, 12);
  store<i32>(stop, parameter, 16);
  return add(index, start, id);
}

/** Gives the new length of the list. */
function add(index: i32, start: i32, kind: i32): i32 {
  const stop = STOPS + 4 * STOP_SIZE * index;
  store<i32>(stop, start);
  store<i32>(stop, kind, 4);
  return index + 1;
}

function byteAt(at: i32): i32 {
  return load<u8>(WINDOW + at);
}
