import { isDigit, isLetter, isLineBreak } from '../rtf/bytes.js';

/** Bytes cut from a file, never rebuilt from a value. That is why a rule always matches its sample. */
export interface Pattern {
  /** The raw bytes, one per character. */
  readonly text: string;
  /**
   * Set where `text` ends inside a control word's letters or number: the byte that follows in the sample. A match may
   * go on with any byte that ends the token too, so `rsid12345` never matches `rsid1234567`.
   */
  readonly next?: string;
  /** Whether a writer may break the line before any control word in it. */
  readonly wraps?: boolean;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** `token`: the span ends with a control word. `words`: and it is a run of them, which a writer may wrap. */
export type Ending = 'token' | 'words' | 'text';

/** Far below YARA's limits, and long enough that more bytes would only make a pattern more brittle. */
export const LONGEST_PATTERN = 200;

export function cutPattern(bytes: Buffer, { start, end }: Span, ending: Ending = 'text'): Pattern | undefined {
  while (start < end && isLineBreak(bytes[start]!)) start++;
  while (start < end && isLineBreak(bytes[end - 1]!)) end--;
  const isWhole = end - start <= LONGEST_PATTERN;
  // A token's meaning is at its end, after any padding; a text's is at its start.
  if (!isWhole && ending === 'text') return cutPattern(bytes, { start, end: start + LONGEST_PATTERN });
  const text = bytes.toString('latin1', isWhole ? start : end - LONGEST_PATTERN, end);
  if (!hasAtom(text)) return undefined;

  const continues = isDigit(bytes[end - 1]!) ? isDigit : isLetter(bytes[end - 1]!) ? isLetter : undefined;
  if (ending === 'text' || !continues) return { text };
  // A token that the end of the file or Word's length limit cut short has no edge to match.
  if (end >= bytes.length || continues(bytes[end]!)) return undefined;
  const next = String.fromCharCode(bytes[end]!);
  return ending === 'words' ? { text, next, wraps: true } : { text, next };
}

/** Scanners look for a pattern by four of its bytes, and warn that it is slow unless some four are varied. */
export function hasAtom(text: string): boolean {
  for (let at = 3; at < text.length; at++) {
    const a = text.charCodeAt(at - 3);
    const b = text.charCodeAt(at - 2);
    const c = text.charCodeAt(at - 1);
    const d = text.charCodeAt(at);
    if (1 + Number(b !== a) + Number(c !== a && c !== b) + Number(d !== a && d !== b && d !== c) >= 3) return true;
  }
  return false;
}

/** The most varied stretch of `size` bytes among a few places past the middle, away from headers and padding. */
export function variedStretch(bytes: Uint8Array, { start, end }: Span, size: number, fewest: number): Span | undefined {
  const room = end - start - size;
  let best: Span | undefined;
  let most = fewest - 1;
  for (let step = 0; room >= 0 && step < 6; step++) {
    const from = start + Math.floor(room * (0.5 + step * 0.07));
    const distinct = new Set(bytes.subarray(from, from + size)).size;
    if (distinct > most) [most, best] = [distinct, { start: from, end: from + size }];
  }
  return best;
}
