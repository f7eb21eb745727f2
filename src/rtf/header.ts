import { BACKSLASH, isBlank, OPEN_BRACE } from './bytes.js';

const MAGIC = [OPEN_BRACE, BACKSLASH, 0x72, 0x74];
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

/** Where `{\rt` starts, after any byte-order mark and blank lines; -1 if the bytes are not RTF. */
export function findHeader(bytes: Uint8Array): number {
  let at = startsWith(bytes, 0, BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  while (at < bytes.length && isBlank(bytes[at]!)) at++;
  return startsWith(bytes, at, MAGIC) ? at : -1;
}

export function isRtf(bytes: Uint8Array): boolean {
  return findHeader(bytes) >= 0;
}

/** RTF that a Windows shell has saved again as UTF-16, which Word reads as plain text. */
export function isUtf16Rtf(bytes: Uint8Array): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 64));
  return /^(\xff\xfe|\xfe\xff)?\0?(\s\0)*\{\0\\\0r\0t/.test(start);
}

function startsWith(bytes: Uint8Array, at: number, expected: readonly number[]): boolean {
  return expected.every((byte, index) => bytes[at + index] === byte);
}
