import { createHash } from 'node:crypto';
import { log, print } from '../terminal.js';
import type { Format } from './format.js';

/** Puts a format's entries between its start and its end. */
export class Printer {
  private readonly digest = createHash('sha256');
  private readonly write: (text: string) => void;
  private hasEntry = false;

  constructor(private readonly format: Pick<Format, 'start' | 'separator' | 'end' | 'goesToStderr'>) {
    this.write = format.goesToStderr ? log : print;
  }

  add(entry: string | undefined, sha256 = ''): void {
    if (!entry) return;
    this.write(((this.hasEntry ? this.format.separator : this.format.start) ?? '') + entry);
    this.digest.update(sha256);
    this.hasEntry = true;
  }

  end(): void {
    const { start = '', end } = this.format;
    this.write((this.hasEntry ? '' : start) + (end?.(this.digest.digest('hex')) ?? ''));
  }
}
