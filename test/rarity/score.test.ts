import { describe, expect, it } from 'vitest';
import { chancesByCount, jointBits } from '../../src/rarity/chance.js';
import { defaultReason } from '../../src/rarity/defaults.js';

describe('defaults', () => {
  it.each([
    ['name', 'user'],
    ['name', 'Administrator'],
    ['name', 'Windows User 2'],
    ['name', 'Microsoft Office-Benutzer'],
    ['name', 'Пользователь Windows'],
    ['name', '微软用户'],
    ['name', 'Windows 用户'],
    ['company', 'Hewlett-Packard'],
    ['description', 'Untitled Document 1'],
    ['generator', 'Riched20 10.0.19041'],
    ['time', '1601-01-01T00:00'],
    ['picture-size', '1x1 as 1x1'],
    ['picture-size', '640x480 as 9600x7200'],
    ['object-class', 'Word.Document.12'],
    ['package-folder', 'C:\\Users\\Admin\\AppData\\Local\\Temp\\'],
  ])('know the %s %s', (kind, value) => expect(defaultReason({ kind, value })).toBeDefined());

  it.each([
    ['name', 'user-kestrel'],
    ['picture-size', '640x480 as 9317x7011'],
    ['object-class', 'pACkaGe'],
    ['object-class', `Word.Document.${'8'.repeat(60)}!`],
    ['package-folder', 'C:\\Users\\kitbox77\\Desktop\\'],
    ['link', 'https://a.invalid/normal.dotm'],
  ])('do not claim the %s %s', (kind, value) => expect(defaultReason({ kind, value })).toBeUndefined());
});

describe('the chance of N facts', () => {
  const rsid = { kind: 'rsid', bits: 18 };

  it('multiplies for independent facts, and adds up the ways to choose them', () => {
    const chances = chancesByCount([rsid, { kind: 'name', bits: 10 }]);
    expect(chances).toEqual([1, 2 ** -18 + 2 ** -10, 2 ** -28]);
  });

  it('gives less for facts that travel together', () => {
    const tables = ['font-table', 'colour-table', 'style-table'].map((kind) => ({ kind, bits: 12 }));
    expect(jointBits(tables)).toBe(18);
  });

  it('is about 9 in 100 million for two of twenty RSIDs', () => {
    expect(chancesByCount(Array(20).fill(rsid))[2] * 1e8).toBeCloseTo(9.1, 1);
  });
});
