import fc from 'fast-check';
import { latin1 } from './rtf.js';

export const arbitraryBytes = (maxLength) =>
  fc.uint8Array({ maxLength, size: 'max' }).map((bytes) => Buffer.from(bytes).toString('latin1'));

const SCRAPS = String.raw`{ } { } \* \ \' \'e9 \\ \{ \bin \bin3 \u233 \u-3 \uc0 \uc2 \f1 \par \b0 \zq \upr \author \pict - 12 ab`;

/** Mostly markup, in any order. */
export const arbitraryMarkup = (maxLength) =>
  fc
    .array(fc.oneof(fc.constantFrom(...SCRAPS.split(' '), ' ', '\r\n', '"', '/'), arbitraryBytes(4)), {
      maxLength,
      size: 'max',
    })
    .map((parts) => parts.join(''));

export const arbitraryRtf = arbitraryMarkup(60).map(latin1);

export function chunksOf(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
}
