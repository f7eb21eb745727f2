import { tokenEnd } from '../rtf/cursors.js';
import { findOddByte, isEightBit } from '../rtf/odd-bytes.js';
import type { Artifact, Scan } from './scan.js';

/** Bytes that a writer should have escaped. What `\bin` holds and what follows the document may be anything. */
export function rawBytes(scan: Scan): Artifact {
  const { bytes } = scan;
  /** The first of each sort is a finding. */
  const wanted = { control: true, eightBit: true };
  let checkedTo = 0;

  function checkUpTo(end: number): void {
    let at = Math.max(checkedTo, scan.facts.headerOffset);
    while ((wanted.control || wanted.eightBit) && (at = findOddByte(bytes, at, end, wanted)) >= 0) {
      const sort = isEightBit(bytes[at]!) ? 'eightBit' : 'control';
      wanted[sort] = false;
      scan.addFinding(sort === 'control' ? 'non-printable' : 'raw-8-bit', at);
    }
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
