import { isBlank, SPACE } from './bytes.js';
import { loadKernel } from './kernel.js';

const DELETE = 0x7f;

/** The bytes that a writer should have escaped: control characters other than blanks, and those above ASCII. */
export interface OddBytes {
  readonly control: boolean;
  readonly eightBit: boolean;
}

export function isEightBit(byte: number): boolean {
  return byte > DELETE;
}

/** The offset of the first byte of a wanted sort from `start` to `end`, or -1. */
export function findOddByte(bytes: Uint8Array, start: number, end: number, { control, eightBit }: OddBytes): number {
  const kernel = loadKernel();
  if (!kernel) {
    for (let at = start; at < end; at++) {
      const byte = bytes[at]!;
      if (isEightBit(byte) ? eightBit : control && (byte === DELETE || (byte < SPACE && !isBlank(byte)))) return at;
    }
    return -1;
  }
  for (let at = start; at < end; at += kernel.input.length) {
    const piece = bytes.subarray(at, Math.min(end, at + kernel.input.length));
    kernel.input.set(piece);
    const found = kernel.findOddByte(piece.length, control, eightBit);
    if (found >= 0) return at + found;
  }
  return -1;
}
