import { isUtf8 } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { RtfsigError } from '../src/errors.js';
import { decode, DEFAULT_CODE_PAGE } from '../src/rtf/code-pages.js';
import { whenReady } from './terminal.js';

/** A path; as bytes where the name is not UTF-8. `-` is stdin. */
export type Location = string | Uint8Array;

const STDIN = 0;

/** Enough to tell RTF, a container and anything else apart. */
const START_SIZE = 0x10000;

/** Reads a whole file, up to `maxSize`. A file whose start `isWanted` refuses is not read further. */
export function readFile(location: Location, maxSize: number): Buffer;
export function readFile(location: Location, maxSize: number, isWanted: (start: Buffer) => boolean): Buffer | undefined;
export function readFile(
  location: Location,
  maxSize: number,
  isWanted?: (start: Buffer) => boolean,
): Buffer | undefined {
  return withDescriptor(location, (descriptor) => {
    const stats = fstatSync(descriptor);
    if (location === '-' || !stats.isFile() || stats.size === 0) return joinChunks(chunksFrom(descriptor), maxSize);
    const isLarge = stats.size > Math.min(16 * START_SIZE, maxSize);
    if (isWanted && isLarge && !isWanted(fill(descriptor, START_SIZE, 0))) return undefined;
    if (stats.size > maxSize) throw tooLarge(maxSize);
    return fill(descriptor, stats.size, 0);
  });
}

export function readStart(location: Location): Buffer {
  return withDescriptor(location, (descriptor) => fill(descriptor, START_SIZE, null));
}

/** A text file as people save it: UTF-8, UTF-16 from a PowerShell redirect, or Windows' Western code page. */
export function readText(path: string): string {
  const bytes = readFile(path, 0x10000000);
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'fffe' || mark === 'feff')
    return new TextDecoder(mark === 'fffe' ? 'utf-16le' : 'utf-16be').decode(bytes);
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : decode(bytes.toString('latin1'), DEFAULT_CODE_PAGE);
}

function withDescriptor<Result>(location: Location, use: (descriptor: number) => Result): Result {
  const descriptor = open(location);
  try {
    return use(descriptor);
  } finally {
    close(descriptor);
  }
}

function open(location: Location): number {
  return location === '-' ? STDIN : openSync(typeof location === 'string' ? location : Buffer.from(location), 'r');
}

function close(descriptor: number): void {
  if (descriptor !== STDIN) closeSync(descriptor);
}

function fill(descriptor: number, size: number, position: number | null): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  let length = 0;
  for (let read = 1; read > 0 && length < size; length += read) {
    const count = Math.min(size - length, 0x40000000);
    read = whenReady(() => readSync(descriptor, bytes, length, count, position === null ? null : position + length));
  }
  return bytes.subarray(0, length);
}

/** A file, a pipe or stdin, piece by piece. Every chunk but the last is full, and there is at least one. */
export function* chunksOf(location: Location): Generator<Buffer, void> {
  const descriptor = open(location);
  try {
    yield* chunksFrom(descriptor);
  } finally {
    close(descriptor);
  }
}

function* chunksFrom(descriptor: number): Generator<Buffer> {
  for (let length = START_SIZE; length === START_SIZE;) {
    const chunk = fill(descriptor, START_SIZE, null);
    ({ length } = chunk);
    yield chunk;
  }
}

/** The chunks of a pipe as one buffer, up to `maxSize`. */
export function joinChunks(chunks: Iterable<Buffer>, maxSize: number, start: Buffer = Buffer.alloc(0)): Buffer {
  const all = [start];
  let size = start.length;
  for (const chunk of chunks) {
    if ((size += chunk.length) > maxSize) break;
    all.push(chunk);
  }
  if (size > maxSize) throw tooLarge(maxSize);
  return Buffer.concat(all);
}

export function tooLarge(maxSize: number): RtfsigError {
  return new RtfsigError('limit', `the file is larger than ${maxSize} bytes (--max-size)`);
}
