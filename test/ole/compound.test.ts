import fc from 'fast-check';
import { expect, it } from 'vitest';
import { openCompoundFile } from '../../src/ole/compound.js';
import { readOleObject } from '../../src/ole/index.js';
import { type Region, wholeInput } from '../../src/ole/region.js';
import { bytes, chainSector, CLSID, compoundFile, decodeLatin1, directoryEntry, ole1 } from '../support/ole.js';

const streamOf = (file: Buffer, name: string): Region =>
  [...openCompoundFile(wholeInput(file))!.streamsNamed(name)][0]!;
const firstSector = (file: Buffer, name: string): number => directoryEntry(file, name).readUInt32LE(116);

it('gives the root CLSID, the streams, and each time with its place', () => {
  const modified = new Date('2020-02-03T04:05:06.789Z');
  const input = ole1('Word.Document.8', compoundFile({ Data: 'abc' }, { clsid: CLSID.word, modified }));
  const { compound, problems } = readOleObject(input, decodeLatin1);
  expect(problems).toEqual([]);
  expect(compound).toMatchObject({ clsid: CLSID.word, times: [{ iso: modified.toISOString() }] });
  expect(compound!.streams).toContainEqual({ name: 'Data', size: 3 });
  expect(input.readBigUInt64LE(compound!.times[0]!.start)).toBe(132251763067890000n);
});

it('reads a compound file with no header, and leaves out a CLSID of zero', () => {
  const object = readOleObject(compoundFile({ Data: 'abc' }), decodeLatin1);
  expect(object.format).toBe('bare');
  expect(object.compound).not.toHaveProperty('clsid');
});

it('reads back every stream that another implementation wrote', () => {
  const size = fc.oneof(fc.nat(9000), fc.constantFrom(64, 512, 4095, 4096));
  const property = fc.property(fc.array(size, { maxLength: 6 }), (sizes) => {
    const streams = sizes.map((length, at) => [`Folder/S${at}`, Buffer.alloc(length, `stream ${at}`)] as const);
    const file = compoundFile(Object.fromEntries(streams));
    expect(openCompoundFile(wholeInput(file))!.isDamaged).toBe(false);
    streams.forEach(([, data], at) => expect(streamOf(file, `S${at}`).bytes.equals(data)).toBe(true));
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

it('reads a file whose allocation table outgrows the header, without copying the stream', () => {
  const data = Buffer.alloc(8_000_000, 'large');
  const file = compoundFile({ Large: data });
  expect(streamOf(file, 'Large').bytes.equals(data)).toBe(true);
  expect(streamOf(file, 'Large').bytes.buffer).toBe(file.buffer);
});

it('joins a scattered stream, and gives a place only to bytes that lie together', () => {
  const file = compoundFile({ Data: bytes(...[...'abcdefgh'].map((letter) => letter.repeat(512))) });
  const first = firstSector(file, 'Data');
  chainSector(file, first, first + 2);
  chainSector(file, first + 2, first + 1);
  chainSector(file, first + 1, first + 3);
  const stream = streamOf(file, 'Data');
  expect(stream.bytes.toString().replace(/(.)\1+/g, '$1')).toBe('acbdefgh');
  expect(stream.locate(512, 512)).toBe(file.indexOf('cccc'));
  expect(stream.locate(1536, 1024)).toBe(file.indexOf('dddd'));
  expect(stream.locate(510, 4)).toBeUndefined();
});

it.each<[string, (file: Buffer) => unknown]>([
  ['a chain that loops', (file) => chainSector(file, firstSector(file, 'Large'), firstSector(file, 'Large'))],
  [
    'a mini chain that loops',
    (file) => chainSector(file, firstSector(file, 'Tiny'), firstSector(file, 'Tiny'), 'mini'),
  ],
  ['a directory tree that loops', (file) => directoryEntry(file, 'Large').writeUInt32LE(1, 68)],
  ['a directory entry that does not exist', (file) => directoryEntry(file, 'Large').writeUInt32LE(999, 68)],
  ['a false stream size', (file) => directoryEntry(file, 'Large').writeUInt32LE(0xffffffff, 120)],
  ['streams that overlap', (file) => directoryEntry(file, 'Large').copy(directoryEntry(file, 'Tiny'), 116, 116)],
  ['an impossible sector size', (file) => file.writeUInt16LE(31, 30)],
  ['no directory', (file) => file.writeUInt32LE(999, 48)],
])('reports %s as damage', (_, damage) => {
  const file = compoundFile({ Large: Buffer.alloc(5000), Tiny: Buffer.alloc(200) });
  damage(file);
  expect(readOleObject(file, decodeLatin1).problems).toEqual(['The compound file is damaged.']);
});
