export const CLSID_SIZE = 16;

/** Sixteen stored bytes as people write them: upper case, no braces. */
export function formatClsid(bytes: Uint8Array): string {
  const hex = swapFields(Buffer.from(bytes)).toString('hex').toUpperCase();
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export function clsidBytes(clsid: string): Buffer {
  return swapFields(Buffer.from(clsid.replaceAll('-', ''), 'hex'));
}

/** The first three fields are stored little-endian and written big-endian. */
function swapFields(bytes: Buffer): Buffer {
  bytes.subarray(0, 4).reverse();
  bytes.subarray(4, 6).reverse();
  bytes.subarray(6, 8).reverse();
  return bytes;
}
