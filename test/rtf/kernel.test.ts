import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { walk, Walker } from '../../src/index.js';
import { HexCollector, HexOddity } from '../../src/rtf/hex-collector.js';
import { loadKernel } from '../../src/rtf/kernel.js';
import { findOddByte } from '../../src/rtf/odd-bytes.js';
import { WORD_NAMES } from '../../src/rtf/vocabulary.js';
import { arbitraryBytes, arbitraryMarkup, chunksOf } from '../support/arbitrary.js';
import { COMMAND } from '../support/cli.js';
import { latin1 } from '../support/rtf.js';

const kernel = vi.hoisted(() => ({ isOff: false }));
vi.mock('../../src/rtf/kernel.js', async (original) => {
  const { loadKernel } = await original();
  return { loadKernel: () => (kernel.isOff ? undefined : loadKernel()) };
});

function plainly(action) {
  kernel.isOff = true;
  try {
    return action();
  } finally {
    kernel.isOff = false;
  }
}

const expectSameAsPlainly = (action) => expect(action()).toEqual(plainly(action));

const arbitraryWord = fc
  .tuple(
    fc.oneof(fc.constantFrom(...WORD_NAMES.slice(1)), fc.stringMatching(/^[a-zA-Z]{1,20}$/)),
    fc.stringMatching(/^-?\d{0,12} ?$/),
  )
  .map(([name, rest]) => `\\${name}${rest}`);

const LONG_PIECES = [`\\${'a'.repeat(300)}`, `\\b${'0'.repeat(300)}`, '\\b-2147483648', '\\bin70', 'x'.repeat(200)];

const arbitraryDocument = fc
  .array(fc.oneof(arbitraryMarkup(12), arbitraryWord, arbitraryWord, fc.constantFrom(...LONG_PIECES)), {
    minLength: 20,
    maxLength: 120,
    size: 'max',
  })
  .map((parts) => latin1(parts.join('')));

/** What a visitor hears that wants a few words, and everything of a few destinations. */
function heard(chunks, { wantsText = false, readsSkipped = false } = {}) {
  const events = [];
  const word = ({ name, parameter, start, nameEnd, end }) => void events.push([name, parameter, start, nameEnd, end]);
  const text = ({ type, start, end, value, codePage }) => void events.push([type, start, end, value, codePage]);
  const visitor = {
    words: { par: word, b: word, emdash: word, zq: word },
    unknownWord: word,
    longNumber: word,
    text: wantsText ? text : undefined,
    groupStart: (offset) => events.push(offset),
    groupEnd: (offset) => events.push(-offset),
    destinationStart({ name, start, contentStart, isStarred }) {
      events.push([name, start, contentStart, isStarred]);
      return [undefined, undefined, { text }, { word }][name.length % 4];
    },
    destinationEnd: ({ name }, end) => events.push([name, end]),
  };
  const walker = new Walker({ ...visitor, forSkipped: readsSkipped ? () => visitor : undefined });
  for (const chunk of chunks) walker.write(chunk);
  return [walker.end(), events];
}

it('loads here, so that the tests below compare two things', () => {
  expect(loadKernel()).toBeDefined();
  expect(plainly(loadKernel)).toBeUndefined();
});

describe('a walk from stop to stop', () => {
  it('tells a visitor what the plain tokenizer does, wherever the chunks are cut', () => {
    const options = fc.record({ wantsText: fc.boolean(), readsSkipped: fc.boolean() });
    fc.assert(
      fc.property(arbitraryDocument, fc.integer({ min: 100, max: 3000 }), options, (bytes, size, wants) => {
        expect(heard(chunksOf(bytes, size), wants)).toEqual(plainly(() => heard([bytes], wants)));
      }),
      { seed: 1, numRuns: 400 },
    );
  });

  it('does so across the ends of its lists and of its copy', () => {
    const body = Buffer.concat(fc.sample(arbitraryDocument, { seed: 2, numRuns: 300 }))
      .toString('latin1')
      .replace(/\\bin\d{3}/g, '');
    expect(body.length).toBeGreaterThan(2 * loadKernel().copy.length);
    for (const lead of [0, 1, 2, 3, 31, 61, 62, 63]) {
      const bytes = latin1(`${' '.repeat(lead)}${body}`);
      const told = () => JSON.stringify(heard([bytes], { readsSkipped: true }));
      expect(told() === plainly(told)).toBe(true);
    }
  });

  it('knows every word that the tokenizer knows, and none with a letter more', () => {
    const bytes = latin1(WORD_NAMES.map((name) => `{\\${name}}{\\${name}Q}{\\Q${name}}`).join(''));
    expectSameAsPlainly(() => heard([bytes], { wantsText: true }));
  });

  it('keeps the fallback of a \\u from its handler, though nobody wants the \\u', () => {
    const starts = [];
    walk(latin1(`{\\b\\u8212\\emdash\\emdash${' '.repeat(300)}}`), {
      words: { emdash: ({ start }) => starts.push(start) },
    });
    expect(starts).toEqual([16]);
  });

  it('survives a handler that walks another document, and one that throws', () => {
    const bytes = latin1(`{${'\\b1\\i text\\par'.repeat(40)}}`);
    const expected = plainly(() => heard([bytes]));
    let count = 0;
    walk(bytes, { words: { par: () => void (count++, expect(heard([bytes])).toEqual(expected)) } });
    expect(count).toBe(40);
    const fail = () => {
      throw new Error('from a handler');
    };
    expect(() => walk(bytes, { words: { par: fail } })).toThrow('from a handler');
    const listStops = vi.spyOn(loadKernel(), 'listStops');
    expect(heard([bytes])).toEqual(expected);
    expect(listStops).toHaveBeenCalled();
  });
});

it('decodes hex as the plain loop does, oddities and places included', () => {
  const piece = fc.oneof(
    { weight: 4, arbitrary: fc.stringMatching(/^[0-9a-f]{1,200}$/, { size: 'max' }) },
    { weight: 3, arbitrary: fc.constantFrom('\r\n', '\n'.repeat(40), '0'.repeat(129)) },
    { weight: 1, arbitrary: fc.constantFrom('A', 'F', 'G', 'g', '@', '`', '/', ':', ' ', '\0', '{}', '\\bin1 x') },
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), (pieces) => {
      const file = latin1(`{\\objdata ${pieces.join('')}}`);
      expectSameAsPlainly(() => {
        const collector = new HexCollector();
        walk(file, { destinationStart: () => ({ text: (run) => collector.add(run) }) });
        const bytes = collector.finish();
        return [bytes.toString('hex'), collector.oddities, collector.locate(file, bytes.length >> 1, bytes.length)];
      });
    }),
    { seed: 3, numRuns: 500 },
  );
});

it('takes no letter case from what lies beyond a run of hex', () => {
  const odditiesOf = (hex) => {
    const collector = new HexCollector();
    walk(latin1(`{\\objdata ${hex}}`), { destinationStart: () => ({ text: (run) => collector.add(run) }) });
    return collector.oddities;
  };
  const found = ['A'.repeat(200), '0'.repeat(130), 'a'.repeat(200), '0'.repeat(130)].map(odditiesOf);
  expect(found).toEqual([HexOddity.upperCase, 0, HexOddity.lowerCase, 0]);
});

it('finds the same odd byte as the plain loop', () => {
  const place = fc.oneof(fc.nat(100), fc.integer({ min: 0xffe0, max: 0x10020 }));
  const wanted = fc.record({ control: fc.boolean(), eightBit: fc.boolean() });
  fc.assert(
    fc.property(place, arbitraryBytes(4), fc.nat(40), fc.nat(8), wanted, (at, odd, start, less, sorts) => {
      const bytes = latin1(`${'\t\r\n ~'.repeat(at).slice(0, at)}${odd}....`);
      expectSameAsPlainly(() => findOddByte(bytes, start, bytes.length - less, sorts));
    }),
    { seed: 4, numRuns: 1000 },
  );
});

it('is not needed: a Node without WebAssembly gives the same reports', () => {
  const env = { ...process.env, SOURCE_DATE_EPOCH: '0' };
  const reports = (...flags) =>
    spawnSync(process.execPath, [...flags, COMMAND, 'corpus', '--format', 'ndjson', '-j', '1'], {
      env,
    }).stdout.toString();
  expect(reports()).toContain('"verdict":"high"');
  expect(reports('--jitless')).toBe(reports());
});
