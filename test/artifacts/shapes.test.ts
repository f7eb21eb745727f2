import { expect, it } from 'vitest';
import { idsAboveInfo, report, rtf } from '../support/rtf.js';

const property = (name, value) => `{\\sp{\\sn ${name}}{\\sv ${value}}}`;
const shape = (...properties) => `{\\shp{\\*\\shpinst${properties.join('')}}}`;
const URL = 'http://a.invalid/p.png';
const [name, linked] = [property('pibName', URL), property('pibFlags', '14')];

it.each([
  ['an array with an odd element size', shape(property('pFragments', '3;1;000000')), true],
  ['the same under a hidden name', shape(property("PFRAG{\\*\\zq x}\\'6dents", '3;1;000000')), true],
  ['the same in other letter case', shape(property('PFragMents', '3;1;000000')), true],
  ['the value of a later name', shape('{\\sp{\\sn pFragments}{\\sn fFilled}{\\sv 3;1;000000}}'), false],
  ['a sound array, and the next property', shape(property('pFragments', '4;1;7'), property('fFilled', '1')), false],
  ['a text about the property', 'pFragments 3;1;000000', false],
])('tells whether %s overflows the reader', (_, body, overflows) => {
  const messages = report(rtf(body)).findings.flatMap(({ id, message }) => (id === 'reader-overflow' ? message : []));
  expect(messages).toEqual(overflows ? [expect.stringContaining('CVE-2010-3333')] : []);
});

it.each([
  ['name first', shape(name, linked)],
  ['flags first', shape(linked, name)],
  [
    'repeated in its field',
    `{\\field{\\*\\fldinst INCLUDEPICTURE "${URL}"}{\\fldrslt{\\pict{\\*\\picprop${name}${linked}}}}}`,
  ],
])('lists a linked picture once: %s', (_, body) => {
  const found = report(rtf(body));
  expect(found.links).toMatchObject([{ kind: 'field', target: URL }]);
  expect(idsAboveInfo(found)).toEqual(['remote-field']);
});

it.each([
  ['a stored picture that names its source', shape(name, property('pibFlags', '2'))],
  ['a name and flags of two shapes', shape(name) + shape(linked)],
])('lists no link for %s', (_, body) => {
  const found = report(rtf(body));
  expect([found.links, idsAboveInfo(found)]).toEqual([[], []]);
});
