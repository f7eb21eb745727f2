import { isAscii } from 'node:buffer';
import { isBlank } from '../rtf/bytes.js';
import { tokenEnd } from '../rtf/cursors.js';
import type { Artifact, Scan } from './scan.js';

/** Bytes that a writer should have escaped. What `\bin` holds and what follows the document may be anything. */
export function rawBytes(scan: Scan): Artifact {
  const { bytes } = scan;
  let checkedTo = 0;
  let hasControl = false;
  let hasEightBit = false;

  function checkUpTo(end: number): void {
    const start = Math.max(checkedTo, scan.facts.headerOffset);
    if (start >= end) return;
    const control = hasControl ? -1 : findControlByte(bytes, start, end);
    if (control >= 0) scan.addFinding('non-printable', control);
    hasControl ||= control >= 0;
    if (hasEightBit || isAscii(bytes.subarray(start, end))) return;
    hasEightBit = true;
    scan.addFinding('raw-8-bit', start + bytes.subarray(start, end).findIndex((byte) => byte >= 0x80));
  }

  return {
    words: {
      bin({ end, parameter = 0 }) {
        if (scan.isPastEnd || parameter <= 0) return;
        checkUpTo(tokenEnd(bytes, end));
        checkedTo = end + parameter;
      },
    },
    finish: ({ documentEnd, size }) => checkUpTo(documentEnd ?? size),
  };
}

const IS_CONTROL = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number((byte < 0x20 && !isBlank(byte)) || byte === 0x7f),
);

/** This sees every byte of every file, so it tests four at a time and looks closer only at a low byte or a DEL. */
function findControlByte(bytes: Buffer, start: number, end: number): number {
  const first = Math.min(start + (-(bytes.byteOffset + start) & 3), end);
  const head = findAmong(bytes, start, first);
  if (head >= 0 || first === end) return head;
  const index = findFour(new Int32Array(bytes.buffer, bytes.byteOffset + first, (end - first) >> 2));
  return findAmong(bytes, first + 4 * index, end);
}

/** The index of the first four that hold a control byte, or the length. */
function findFour(fours: Int32Array): number {
  const { length } = fours;
  let index = 0;
  for (; index < length; index++) {
    const four = fours[index]!;
    if ((((four - 0x20202020) | (four + 0x01010101)) & 0x80808080) === 0) continue;
    if (
      IS_CONTROL[four & 0xff]! |
      IS_CONTROL[(four >> 8) & 0xff]! |
      IS_CONTROL[(four >> 16) & 0xff]! |
      IS_CONTROL[four >>> 24]!
    )
      break;
  }
  return index;
}

function findAmong(bytes: Buffer, start: number, end: number): number {
  for (let at = start; at < end; at++) if (IS_CONTROL[bytes[at]!] === 1) return at;
  return -1;
}
