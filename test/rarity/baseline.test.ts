import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyze, buildBaseline, mergeBaselines, readBaseline } from '../../src/index.js';
import { builtinBaseline } from '../../src/rarity/baseline.js';
import { ENTRY_SIZE, HEADER_SIZE, KEY_SIZE, writeHeader } from '../../src/rarity/baseline-format.js';
import { findingIds, report, rsidsFrom, rtf, wordDocument } from '../support/rtf.js';
import { matches, sourceOf } from '../support/yara.js';

const TEMPLATE = rsidsFrom(50, 5);
const companyFile = (seed) =>
  wordDocument({
    rsids: [...rsidsFrom(seed, 4), ...TEMPLATE],
    info: '{\\title Quayside rota}{\\author helpdesk-vk7}{\\*\\company Quayside Pilots}',
  });
const COMPANY = [1, 2, 3].map(companyFile);

describe('a baseline', () => {
  it("keeps a company's shared RSIDs and names out of the rules", () => {
    const sample = companyFile(9);
    expect(matches(sourceOf(report(sample)), COMPANY[0])).toEqual([['loose_rule']]);

    const found = report(sample, { baselines: [readBaseline(buildBaseline(COMPANY))] });
    const everything = sourceOf(found) + JSON.stringify(found.virustotal);
    for (const shared of [...TEMPLATE, 'helpdesk', 'Quayside']) expect(everything).not.toContain(String(shared));
    expect(matches(sourceOf(found), sample, ...COMPANY)).toEqual([['strict_rule', 'loose_rule'], [], [], []]);
  });

  it('says what it measured', () => {
    const { evidence } = report(companyFile(9), { baselines: [readBaseline(buildBaseline([...COMPANY, rtf('x')]))] });
    expect(evidence.find(({ kind }) => kind === 'name')).toMatchObject({
      reason: expect.stringMatching(/^in 3 of 4 sources/),
      bits: 0.7,
    });
    expect(evidence[0].reason).toMatch(/^in 0 of 4 sources/);
  });

  it('knows a file that it holds', () => {
    const baselines = [readBaseline(buildBaseline(COMPANY))];
    expect(findingIds(report(COMPANY[0], { baselines }))).toEqual(['known-benign']);
    expect(findingIds(report(companyFile(9), { baselines }))).toEqual([]);
  });

  it('counts copies and revisions once, with metadata or without', () => {
    const plain = readFileSync('corpus/plain.rtf');
    const edited = Buffer.from(plain.toString().replace('until dusk', 'until noon'));
    const letters = ['letter', 'letter', 'letter-revised'].map((name) => readFileSync(`corpus/${name}.rtf`));
    expect(readBaseline(buildBaseline([...letters, plain, edited])).sources).toBe(2);
  });

  it('holds no name or title in clear', () => {
    expect(Buffer.from(buildBaseline(COMPANY)).toString('latin1').replaceAll('\0', '')).not.toMatch(
      /helpdesk|quayside/i,
    );
  });

  it('merges, in any order and any split, to the bytes of one build', () => {
    const revision = wordDocument({ rsids: rsidsFrom(1, 9) });
    const files = [...COMPANY, revision, COMPANY[1], rtf('Some other words.')];
    const whole = buildBaseline(files);
    fc.assert(
      fc.property(fc.shuffledSubarray(files, { minLength: files.length }), fc.nat(3), fc.nat(3), (order, a, b) => {
        const [x, y, z] = [order.slice(0, a), order.slice(a, a + b), order.slice(a + b)].map(buildBaseline);
        expect(mergeBaselines([z, mergeBaselines([y, x]), x])).toEqual(whole);
      }),
      { seed: 5, numRuns: 30 },
    );
  });

  it('finds each of its keys and no other, however unevenly they lie', () => {
    const LAST_KEY = 2 ** 48 - 1;
    const key = fc.oneof(
      fc.nat(300),
      fc.integer({ min: 0, max: LAST_KEY }),
      fc.nat(300).map((less) => LAST_KEY - less),
    );
    fc.assert(
      fc.property(fc.uniqueArray(key, { maxLength: 200, size: 'max' }), fc.array(key), (held, others) => {
        held.sort((a, b) => a - b);
        const bytes = Buffer.alloc(HEADER_SIZE + held.length * ENTRY_SIZE);
        held.forEach((each, at) => {
          bytes.writeUInt16LE(at + 1, bytes.writeUIntLE(each, HEADER_SIZE + at * ENTRY_SIZE, KEY_SIZE));
        });
        writeHeader(bytes, { sources: 1, keys: held.length, lineageSize: 0 });
        const asked = [...held, ...others];
        expect(asked.map(readBaseline(bytes).count)).toEqual(asked.map((each) => held.indexOf(each) + 1));
      }),
      { seed: 6, numRuns: 200 },
    );
  });

  it.each([
    ['cut off', (bytes) => bytes.subarray(0, -3), /damaged/],
    ['cut off in its header', (bytes) => bytes.subarray(0, 12), /damaged/],
    ['changed', (bytes) => bytes.fill(7, 40, 44), /damaged/],
    ['from a newer version', (bytes) => bytes.fill(2, 8, 9), /version 2.*upgrade/],
    ['something else', () => rtf(''), /not a baseline/],
  ])('gets a clear error when it is %s', (_, damage, message) => {
    expect(() => readBaseline(damage(Buffer.from(buildBaseline(COMPANY))))).toThrow(message);
  });
});

describe('the built-in baseline', () => {
  it('has at least 500 sources, and is on by default', () => {
    const { sources } = builtinBaseline();
    expect(sources).toBeGreaterThanOrEqual(500);
    expect(analyze(rtf('{\\info{\\author user}}')).evidence.find(({ kind }) => kind === 'name').reason).toMatch(
      new RegExp(`^in [1-9]\\d* of ${sources} `),
    );
  });

  it('holds only counts, and says so when merged', () => {
    expect(() => mergeBaselines([readFileSync('data/builtin.baseline')])).toThrow(/only counts/);
  });
});
