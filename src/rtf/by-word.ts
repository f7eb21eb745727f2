import { WORD_NAMES } from './vocabulary.js';

/** Handlers by the id of their word, which is far quicker to look up than its name. */
export class ByWord<Handler> {
  /** Of the words that have one. */
  readonly ids: number[] = [];
  readonly handlers = new Array<Handler | undefined>(WORD_NAMES.length);

  set(id: number, handler: Handler): void {
    if (this.handlers[id] === undefined) this.ids.push(id);
    this.handlers[id] = handler;
  }
}
