import { gunzipSync } from 'node:zlib';
import type { Budget } from './budget.js';
import { boundedOutput, isPastLimit, largestOutput } from './inflate.js';
import type { Part, ReadContext } from './types.js';

const HEADER_SIZE = 10;
const FLAG = { extra: 4, name: 8 };

export function readGzip(bytes: Buffer, { path, budget }: ReadContext): Part[] {
  return [{ name: storedName(bytes) || nameFromPath(path), read: () => unpack(bytes, budget) }];
}

function unpack(bytes: Buffer, budget: Budget): Buffer {
  const statedSize = bytes.length < HEADER_SIZE ? 0 : bytes.readUInt32LE(bytes.length - 4);
  try {
    const unpacked = gunzipSync(bytes, boundedOutput(bytes, statedSize, budget.bytesLeft));
    budget.spendBytes(unpacked.length);
    return unpacked;
  } catch (error) {
    // zlib does not say how far it came. Were a failure free, each of many bombs could use the whole budget.
    budget.spendBytes(Math.min(budget.bytesLeft, largestOutput(bytes)));
    throw isPastLimit(error) ? budget.tooManyBytes() : error;
  }
}

function storedName(bytes: Buffer): string {
  const flags = bytes[3] ?? 0;
  if (!(flags & FLAG.name) || bytes.length < HEADER_SIZE + 2) return '';
  const start = HEADER_SIZE + (flags & FLAG.extra ? 2 + bytes.readUInt16LE(HEADER_SIZE) : 0);
  return bytes.toString('utf8', start, start + 1024).split('\0', 1)[0]!;
}

function nameFromPath(path: string): string {
  return path
    .split(/[/\\!]/)
    .at(-1)!
    .replace(/\.gz$/i, '');
}
