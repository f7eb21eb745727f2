/** The two objects that the walker fills again for each word and each run, so that it allocates nothing per token. */
import { SPACE } from './bytes.js';
import type { ControlWord, TextRun } from './events.js';
import type { Tokenizer } from './tokenizer.js';
import { UNKNOWN_WORD, WORD_NAMES } from './vocabulary.js';

export class WordCursor implements ControlWord {
  id = UNKNOWN_WORD;
  parameter: number | undefined = undefined;
  start = 0;
  nameEnd = 0;
  end = 0;

  constructor(private readonly tokenizer: Tokenizer) {}

  get isKnown(): boolean {
    return this.id !== UNKNOWN_WORD;
  }

  get name(): string {
    return this.isKnown ? WORD_NAMES[this.id]! : latin1(this.tokenizer, this.start + 1, this.nameEnd);
  }
}

export class RunCursor implements TextRun {
  type: TextRun['type'] = 'plain';
  start = 0;
  end = 0;
  value = 0;

  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly currentCodePage: () => number,
  ) {}

  get codePage(): number {
    return this.currentCodePage();
  }

  bytes(): Uint8Array {
    return this.tokenizer.slice(this.start, this.end);
  }

  latin1(): string {
    return latin1(this.tokenizer, this.start, this.end);
  }
}

/** Where a word's letters and number end: before its space, if it has one. */
export function tokenEnd(bytes: Uint8Array, end: number): number {
  return bytes[end - 1] === SPACE ? end - 1 : end;
}

function latin1({ window, windowStart }: Tokenizer, start: number, end: number): string {
  return window.toString('latin1', start - windowStart, end - windowStart);
}
