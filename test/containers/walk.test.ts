import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { asFault } from '../../src/containers/fault.js';
import * as build from '../support/containers.js';
import { attachment, mail, membersOf, rtfAt, SAMPLE_RTF, zip, zipOfEntries } from '../support/containers.js';
import { bytes, mutated } from '../support/ole.js';

const limitError = (flag: string) => ({ type: 'error', code: 'limit', message: expect.stringContaining(flag) });
const NESTED = mail([attachment('a.zip', zip({ 'b.rtf': SAMPLE_RTF }))]);

it('names a member by the containers around it', async () => {
  expect(await membersOf(NESTED)).toEqual([rtfAt('in!a.zip!b.rtf')]);
});

it('gives one record for an input that is no container', async () => {
  expect(await membersOf(SAMPLE_RTF)).toEqual([rtfAt('in')]);
  expect(await membersOf(bytes('text'))).toEqual([{ type: 'skipped', path: 'in', description: 'plain text' }]);
});

it('gives every member a distinct, printable name', async () => {
  const names = ['a', 'a#2', 'a', 'a', 'b\x1b\n\u202e', ''];
  const members = await membersOf(zipOfEntries(names.map((name) => ({ name, content: SAMPLE_RTF }))));
  expect(members.map(({ path }) => path)).toEqual(['in!a', 'in!a#2', 'in!a#3', 'in!a#4', 'in!b___', 'in!unnamed']);
});

it('opens containers as deep as the limit and no deeper', async () => {
  expect(await membersOf(NESTED, { maxContainerDepth: 2 })).toMatchObject([{ type: 'rtf' }]);
  expect(await membersOf(NESTED, { maxContainerDepth: 1 })).toMatchObject([
    { ...limitError('--max-container-depth'), path: 'in!a.zip' },
  ]);
});

it('gives one error for zips that branch past the depth limit, and goes on to the next member', async () => {
  let nest = zip({});
  for (let depth = 0; depth < 9; depth++) nest = zip({ left: nest, right: nest });
  expect(await membersOf(zip({ nest, 'a.rtf': SAMPLE_RTF }))).toMatchObject([
    limitError('--max-container-depth'),
    rtfAt('in!a.rtf'),
  ]);
});

it.each([
  ['--max-members', { maxMembers: 5 }],
  ['--max-unpacked', { maxUnpackedBytes: 35_000 }],
])('counts %s across nested containers', async (flag, limits) => {
  const rtf = bytes(SAMPLE_RTF, Buffer.alloc(10_000));
  const inner = zip({ a: rtf, b: rtf });
  const members = await membersOf(zip({ one: inner, two: inner, three: inner }), limits);
  expect(members).toMatchObject([{ type: 'rtf' }, { type: 'rtf' }, { path: 'in!two!a' }, limitError(flag)]);
});

it("counts a zip's folders as members", async () => {
  expect(await membersOf(zip({ 'a/': '', 'b/': '', 'c/': '' }), { maxMembers: 2 })).toMatchObject([{ code: 'limit' }]);
});

it('reports each damaged container, and reads the others', async () => {
  expect(await membersOf(zip({ a: 'PK\x03\x04', b: 'PK\x03\x04', c: SAMPLE_RTF }))).toMatchObject([
    { path: 'in!a', code: 'damaged-container' },
    { path: 'in!b', code: 'damaged-container' },
    rtfAt('in!c'),
  ]);
});

it('takes a failed allocation for a limit, not for damage', () => {
  expect(asFault(new RangeError('Array buffer allocation failed')).code).toBe('limit');
});

it('always gives a record for a damaged container, and never two errors for one', async () => {
  const body = build.compressedRtf(SAMPLE_RTF);
  const samples = [
    NESTED,
    gzipSync(SAMPLE_RTF),
    build.docx({ 'word/a.rtf': SAMPLE_RTF }),
    await build.encryptedZip({ a: SAMPLE_RTF }),
    await build.encryptedZip({ a: SAMPLE_RTF }, { zipCrypto: true }),
    build.outlookMessage({ body, attachments: { a: SAMPLE_RTF, b: { body } } }),
    build.tnef({ body, attachments: { a: SAMPLE_RTF } }),
  ];
  const property = fc.asyncProperty(mutated(samples), async (input) => {
    const members = await membersOf(input, { wantDocx: true });
    const failed = members.filter(({ type }) => type === 'error').map(({ path }) => path);
    expect(members).not.toEqual([]);
    expect(new Set(failed).size).toBe(failed.length);
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});
