import { readPackageFile } from '../package-files.js';
import { asBuffer } from '../rtf/bytes.js';
import { ENTRY_SIZE, HEADER_SIZE, KEY_SIZE, readHeader, verifyChecksum } from './baseline-format.js';

/** How common each piece of evidence is in a benign collection. */
export interface Baseline {
  /** How many unrelated sources it was built from. */
  readonly sources: number;
  /** @internal How many of them hold a key. */
  count(key: number): number;
}

/** Throws an `RtfsigError` if the bytes are damaged, or of a newer format. */
export function readBaseline(bytes: Uint8Array): Baseline {
  const baseline = open(asBuffer(bytes));
  verifyChecksum(asBuffer(bytes));
  return baseline;
}

let builtin: Baseline | undefined;

/** The package manager has verified this file, so no start pays for its checksum. */
export function builtinBaseline(): Baseline {
  return (builtin ??= open(readPackageFile('data/builtin.baseline')));
}

function open(bytes: Buffer): Baseline {
  const { sources, keys } = readHeader(bytes);
  const table = new DataView(bytes.buffer, bytes.byteOffset + HEADER_SIZE, keys * ENTRY_SIZE);
  return {
    sources,
    count(key) {
      let low = 0;
      let high = keys - 1;
      while (low <= high) {
        const middle = (low + high) >>> 1;
        const at = middle * ENTRY_SIZE;
        const found = table.getUint32(at + 2, true) * 0x10000 + table.getUint16(at, true);
        if (found === key) return table.getUint16(at + KEY_SIZE, true);
        if (found < key) low = middle + 1;
        else high = middle - 1;
      }
      return 0;
    },
  };
}
