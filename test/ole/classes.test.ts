import { expect, it } from 'vitest';
import { classOfClsid, knownAbuse } from '../../src/ole/index.js';
import { CLSID } from '../support/ole.js';

it('names a well-known CLSID in any letter case, with or without braces', () => {
  expect(classOfClsid(`{${CLSID.equation.toLowerCase()}}`)).toBe('Equation.3');
  expect(classOfClsid('11111111-2222-3333-4444-555555555555')).toBeUndefined();
});

it('knows an abused class by its name in any letter case', () => {
  expect(knownAbuse('eQuATioN.3', undefined)?.cves).toContain('CVE-2017-11882');
});

it('believes the CLSID over the name', () => {
  expect(knownAbuse('Equation.3', CLSID.link)?.what).toBe('OLE link');
});

it.each(['Package', 'Word.Document.8', 'Equation.DSMT4', 'Msxml2.SAXXMLReader.6.0', undefined])(
  'holds nothing against %s',
  (className) => expect(knownAbuse(className, undefined)).toBeUndefined(),
);
