import { expect, it } from 'vitest';
import { report, rtf } from '../support/rtf.js';

const overflowsOf = (body) => report(rtf(body)).findings.filter(({ id }) => id === 'reader-overflow');
const fonts = (count) => `{\\fonttbl${'{\\f1 A;}'.repeat(count)}}`;
const property = (name, value) => `{\\sp{\\sn ${name}}{\\sv ${value}}}`;
const shape = (...properties) => `{\\shp{\\*\\shpinst${properties.join('')}}}`;

it.each([
  ['too many fonts', fonts(32_761), 'CVE-2023-21716'],
  ['a count of levels that no list has', '{\\listoverride\\listoverridecount2}', 'CVE-2014-1761'],
  ['an array with an odd element size', shape(property('pFragments', '3;1;000000')), 'CVE-2010-3333'],
  ['the same under a hidden name', shape(property("PFRAG{\\*\\zq x}\\'6dents", '3;1;000000')), 'CVE-2010-3333'],
])('finds %s', (_, body, cve) => {
  expect(overflowsOf(body)).toMatchObject([{ severity: 'high', message: expect.stringContaining(cve) }]);
});

it.each([
  ['a long text that often changes its font', fonts(2) + '\\f1 a'.repeat(40_000)],
  ['the counts that lists have', '\\listoverridecount0\\listoverridecount1\\listoverridecount9'],
  ['a sound array, and the property after it', shape(property('pFragments', '4;1;7'), property('fFilled', '1'))],
  ['a text about the property', 'pFragments 3;1;000000'],
])('passes %s', (_, body) => expect(overflowsOf(body)).toEqual([]));
