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

function isControl(byte: number): boolean {
  return (byte < 0x20 && !isBlank(byte)) || byte === 0x7f;
}

/** This sees every byte of every file, so it tests four at a time and looks closer only at a low byte or a DEL. */
function findControlByte(bytes: Buffer, start: number, end: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, end);
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const four = view.getInt32(at, true);
    if ((((four - 0x20202020) | (four + 0x01010101)) & 0x80808080) === 0) continue;
    for (let inner = at; inner < at + 4; inner++) if (isControl(bytes[inner]!)) return inner;
  }
  for (; at < end; at++) if (isControl(bytes[at]!)) return at;
  return -1;
}
