import { decode } from './code-pages.js';
import type { TextRun } from './events.js';

/** Joins runs into text. Bytes wait until their code page changes, since one letter may span several runs. */
export class TextCollector {
  private decoded = '';
  private waiting = '';
  private codePage = 0;

  /** Text past `limit` characters is dropped. */
  constructor(private readonly limit = Infinity) {}

  add(run: TextRun): void {
    if (run.type === 'binary' || this.decoded.length + this.waiting.length >= this.limit) return;
    if (run.type === 'unit') {
      this.decodeWaiting();
      this.decoded += String.fromCharCode(run.value);
      return;
    }
    const { codePage } = run;
    if (codePage !== this.codePage) this.decodeWaiting();
    this.codePage = codePage;
    if (run.type === 'plain') this.waiting += withoutLineBreaks(run.latin1());
    else if (run.value >= 0) this.waiting += String.fromCharCode(run.value);
  }

  /** The text so far; the collector starts again. Half a surrogate pair becomes U+FFFD. */
  take(): string {
    this.decodeWaiting();
    const text = this.decoded.slice(0, this.limit);
    this.decoded = '';
    return text.replace(/\p{Surrogate}/gu, '\ufffd');
  }

  private decodeWaiting(): void {
    if (this.waiting !== '') this.decoded += decode(this.waiting, this.codePage);
    this.waiting = '';
  }
}

export function withoutLineBreaks(raw: string): string {
  return raw.replace(/[\r\n]+/g, '');
}
