import { isTerminal, showProgress } from '../terminal.js';
import { type Input, listInputs } from './inputs.js';

const WIDTH = 24;

/** Counting runs ahead of the work a little at a time, so that a huge share does not delay the first result. */
const COUNTED_PER_UPDATE = 5000;

/** A bar on stderr, where that is a terminal. */
export class Progress {
  private readonly counter: Generator<Input>;
  private isShown: boolean | undefined;
  private total = 0;

  constructor(paths: readonly string[]) {
    this.counter = listInputs(paths);
  }

  show(done: number): void {
    if (!(this.isShown ??= isTerminal('stderr'))) return;
    let isCounted = false;
    for (let left = COUNTED_PER_UPDATE; left > 0 && !(isCounted = this.counter.next().done === true); left--)
      this.total++;
    if (done >= this.total) return;
    const bar = '#'.repeat(Math.floor((WIDTH * done) / this.total)).padEnd(WIDTH, '-');
    showProgress(`[${bar}] ${done}/${this.total}${isCounted ? '' : '+'} files`);
  }
}
