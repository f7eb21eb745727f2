import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { membersOf, rtfAt, SAMPLE_RTF, zip } from '../support/containers.js';
import { bytes } from '../support/ole.js';

const PACKED = gzipSync(SAMPLE_RTF);

it('names its member after itself', async () => {
  expect(await membersOf(zip({ 'folder/a.rtf.gz': PACKED }))).toEqual([rtfAt('in!folder/a.rtf.gz!a.rtf')]);
});

it('prefers the stored name', async () => {
  const named = bytes('\x1f\x8b\x08\x0c', PACKED.subarray(4, 10), '\x02\0xx', 'stored.rtf\0', PACKED.subarray(10));
  expect(await membersOf(named)).toEqual([rtfAt('in!stored.rtf')]);
});

it('stops a bomb at the limit, whatever size it states', async () => {
  const bomb = bytes(gzipSync(Buffer.alloc(1 << 20)), PACKED);
  expect(await membersOf(zip({ a: bomb, b: bomb }), { maxUnpackedBytes: 100_000 })).toMatchObject([
    { path: 'in!a', code: 'limit', message: expect.stringContaining('--max-unpacked') },
  ]);
});

it('gives one error when cut off', async () => {
  expect(await membersOf(PACKED.subarray(0, 30))).toMatchObject([{ code: 'damaged-container' }]);
});
