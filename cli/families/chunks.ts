import { closeSync, openSync, readSync } from 'node:fs';
import type { Location } from '../read-file.js';
import { whenReady } from '../terminal.js';

const CHUNK_SIZE = 0x10000;

/** A file, a pipe or stdin. Every chunk but the last is full, and there is at least one. */
export function* chunksOf(location: Location): Generator<Buffer, void> {
  const descriptor =
    location === '-' ? 0 : openSync(typeof location === 'string' ? location : Buffer.from(location), 'r');
  try {
    for (let length = CHUNK_SIZE; length === CHUNK_SIZE;) {
      const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
      length = 0;
      for (let read = 1; read > 0 && length < CHUNK_SIZE; length += read)
        read = whenReady(() => readSync(descriptor, chunk, length, CHUNK_SIZE - length, null));
      yield chunk.subarray(0, length);
    }
  } finally {
    if (location !== '-') closeSync(descriptor);
  }
}
