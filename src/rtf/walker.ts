import type { Visitor, WalkOptions, WalkSummary } from './events.js';
import { Interpreter } from './interpreter.js';

export const DEFAULT_MAX_DEPTH = 100_000;

/** Walks RTF that arrives in chunks. The events are the same wherever the chunks are cut. */
export class Walker {
  private readonly interpreter: Interpreter;

  constructor(visitor: Visitor, options: WalkOptions = {}) {
    this.interpreter = new Interpreter(visitor, options.maxDepth ?? DEFAULT_MAX_DEPTH);
  }

  write(chunk: Uint8Array): void {
    this.interpreter.tokenizer.write(chunk);
  }

  end(chunk?: Uint8Array): WalkSummary {
    this.interpreter.tokenizer.end(chunk);
    return this.interpreter.finish();
  }
}

export function walk(bytes: Uint8Array, visitor: Visitor, options?: WalkOptions): WalkSummary {
  return new Walker(visitor, options).end(bytes);
}

export async function walkStream(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  visitor: Visitor,
  options?: WalkOptions,
): Promise<WalkSummary> {
  const walker = new Walker(visitor, options);
  for await (const chunk of chunks) walker.write(chunk);
  return walker.end();
}
