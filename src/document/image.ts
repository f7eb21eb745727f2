/**
 * Tells a real PNG or JPEG by its structure, and keeps only the parts that draw it. Comments, EXIF, private chunks
 * and bytes after the end are where metadata and payloads ride. The compressed pixels are not decoded.
 */

export interface Image {
  readonly format: 'png' | 'jpeg';
  readonly pixelWidth: number;
  readonly pixelHeight: number;
  readonly bytes: Buffer;
}

/** A small file can declare more pixels than a viewer has memory for. */
const MOST_PIXELS = 100_000_000;

const PNG_SIGNATURE = '\x89PNG\r\n\x1a\n';
const PNG_START = `${PNG_SIGNATURE}\0\0\0\rIHDR`;
const CHUNK_FRAME = 12;
const DRAWING_CHUNKS = new Set(['IHDR', 'PLTE', 'tRNS', 'gAMA', 'cHRM', 'sRGB', 'pHYs', 'IDAT', 'IEND']);

const Marker = { prefix: 0xff, start: 0xd8, end: 0xd9, scan: 0xda, jfif: 0xe0, adobe: 0xee } as const;
const FRAME_MARKERS = new Set([0xc0, 0xc1, 0xc2]);
const TABLE_MARKERS = new Set([0xc4, 0xdb, 0xdd]);
/** The two application segments that decide colours, with the length that each has without a thumbnail. */
const COLOR_SEGMENTS = new Map<number, number>([
  [Marker.jfif, 16],
  [Marker.adobe, 14],
]);

export function readImage(bytes: Buffer): Image | undefined {
  const image = readPng(bytes) ?? readJpeg(bytes);
  const pixels = image ? image.pixelWidth * image.pixelHeight : 0;
  return pixels > 0 && pixels <= MOST_PIXELS ? image : undefined;
}

export function readBase64Image(data: string | undefined): Image | undefined {
  return data === undefined ? undefined : readImage(Buffer.from(data, 'base64'));
}

function readPng(bytes: Buffer): Image | undefined {
  if (bytes.toString('latin1', 0, PNG_START.length) !== PNG_START) return undefined;
  const kept = [bytes.subarray(0, PNG_SIGNATURE.length)];
  let hasPixels = false;
  for (let at = PNG_SIGNATURE.length; at + CHUNK_FRAME <= bytes.length;) {
    const length = bytes.readUInt32BE(at);
    const type = bytes.toString('latin1', at + 4, at + 8);
    if (type === 'IEND' && length === 0 && hasPixels) {
      const whole = Buffer.concat([...kept, bytes.subarray(at, at + CHUNK_FRAME)]);
      return { format: 'png', pixelWidth: bytes.readUInt32BE(16), pixelHeight: bytes.readUInt32BE(20), bytes: whole };
    }
    if (DRAWING_CHUNKS.has(type)) kept.push(bytes.subarray(at, at + CHUNK_FRAME + length));
    hasPixels ||= type === 'IDAT';
    at += CHUNK_FRAME + length;
  }
  return undefined;
}

function readJpeg(bytes: Buffer): Image | undefined {
  if (bytes[0] !== Marker.prefix || bytes[1] !== Marker.start) return undefined;
  const kept = [bytes.subarray(0, 2)];
  let size: { pixelWidth: number; pixelHeight: number } | undefined;
  let hasPixels = false;
  for (let at = 2; bytes[at] === Marker.prefix;) {
    const marker = bytes[at + 1] ?? 0;
    if (marker === Marker.prefix) {
      at++;
      continue;
    }
    if (marker === Marker.end && size && hasPixels) {
      return { format: 'jpeg', ...size, bytes: Buffer.concat([...kept, bytes.subarray(at, at + 2)]) };
    }
    const length = at + 4 <= bytes.length ? bytes.readUInt16BE(at + 2) : 0;
    let end = at + 2 + length;
    if (length < 2 || end > bytes.length) return undefined;
    const isFrame = FRAME_MARKERS.has(marker) && length >= 8;
    if (isFrame) size ??= { pixelHeight: bytes.readUInt16BE(at + 5), pixelWidth: bytes.readUInt16BE(at + 7) };
    if (marker === Marker.scan) end = scanEnd(bytes, end);
    hasPixels ||= marker === Marker.scan;
    if (isFrame || marker === Marker.scan || TABLE_MARKERS.has(marker) || COLOR_SEGMENTS.get(marker) === length) {
      kept.push(bytes.subarray(at, end));
    }
    at = end;
  }
  return undefined;
}

/** A scan has no length. It runs to the next marker that is neither a stuffed zero nor a restart. */
function scanEnd(bytes: Buffer, start: number): number {
  for (let at = bytes.indexOf(Marker.prefix, start); at >= 0; at = bytes.indexOf(Marker.prefix, at + 1)) {
    const next = bytes[at + 1] ?? 0;
    if (next !== 0 && (next & 0xf8) !== 0xd0) return at;
  }
  return bytes.length;
}
