import { describe, expect, it } from 'vitest';
import { findingIds, latin1, report, rsidsFrom, rtf, wordDocument } from '../support/rtf.js';

const valuesOf = ({ evidence }, wanted) => evidence.filter(({ kind }) => kind === wanted).map(({ value }) => value);

describe('RSIDs', () => {
  it('count once where padding gives two of them the same pattern', () => {
    const digits = `${'0'.repeat(200)}7043998`;
    const found = report(latin1(`{\\rtf1 \\insrsid${digits} a\\insrsid-${digits} b}`));
    expect(found.rsids).toHaveLength(2);
    expect(found.rules).toEqual([]);
  });

  it.each([
    ['as Word writes it', '7043998}', '7043998', { text: 'rsid7043998', next: '}' }],
    ['with zeros in front', '007043998 ', '7043998', { text: 'rsid007043998', next: ' ' }],
    ['negative', '-123456789 ', '4171510507', { text: 'rsid-123456789', next: ' ' }],
    ['wrapped around', '9999999999 ', '1410065407', { text: 'rsid9999999999', next: ' ' }],
    ['cut off by the end of the file', '7043998', '7043998', undefined],
  ])('have the bytes of the file as their pattern: %s', (_, written, value, pattern) => {
    const [piece] = report(latin1(`{\\rtf1\\insrsid${written}`)).evidence;
    expect([piece.value, piece.pattern]).toEqual([value, pattern]);
  });

  it('come from the table and every marker: distinct, ascending and without 0', () => {
    const markers = ['rsidroot', 'insrsid', 'delrsid', 'charrsid', 'sectrsid', 'pararsid', 'tblrsid', 'styrsid'];
    const body = markers.map((marker, at) => `\\${marker}${900_008 - at}`).join('');
    const { rsids } = report(rtf(`{\\*\\rsidtbl\\rsid70000\r\n\\rsid900001\\rsid0}${body}`));
    expect(rsids).toEqual([70000, 900001, 900002, 900003, 900004, 900005, 900006, 900007, 900008]);
  });

  it('count once, wherever they stand', () => {
    expect(valuesOf(report(rtf('{\\*\\rsidtbl \\rsid7043998}\\insrsid7043998\\pararsid7043998 ')), 'rsid')).toEqual([
      '7043998',
    ]);
  });

  it('are a finding where a table lacks one, and only there', () => {
    expect(findingIds(report(rtf('{\\*\\rsidtbl \\rsid7043998}\\insrsid5550001 ')))).toEqual(['rsid-not-in-table']);
    expect(findingIds(report(rtf('\\insrsid5550001 ')))).toEqual([]);
  });

  it('are not read from text or from \\bin data', () => {
    expect(report(rtf('C:\\\\insrsid5550001 {\\pict\\bin15 \\insrsid4242424}')).rsids).toEqual([]);
  });
});

describe('the info group', () => {
  it('gives every entry, starred or not, decoded', () => {
    const info =
      "{\\title T1}{\\author J\\'fcrg\r\nen}{\\*\\company a\\}b}{\\creatim\\yr2021\\mo3\\dy9\\hr14\\min7}{\\printim\\yr0}{\\subject }";
    expect(report(wordDocument({ info })).info).toEqual({
      title: 'T1',
      author: 'Jürgen',
      company: 'a}b',
      creatim: '2021-03-09T14:07',
    });
  });

  it("decodes by the document's code page, not the default font's", () => {
    const bytes = latin1(
      "{\\rtf1\\ansicpg932\\deff0{\\fonttbl{\\f0\\fcharset0 A;}}{\\info{\\title \\'8e\\'52\\'83\\'41}}}",
    );
    expect(report(bytes)).toMatchObject({ info: { title: '山ア' }, findings: [] });
  });

  it('counts an author and an operator with one name once', () => {
    expect(valuesOf(report(rtf('{\\info{\\author vopa-k9}{\\operator vopa-k9}}')), 'name')).toEqual(['vopa-k9']);
  });

  it('gives properties, revision authors, protected users, password hashes and the generator', () => {
    const found = report(
      rtf(
        '{\\*\\userprops{\\propname Case}\\proptype30{\\staticval K-19}}{\\*\\revtbl{Unknown;}{desk-41;}}' +
          "{\\*\\protusertbl{CORP\\'5cdesk-7}}{\\*\\passwordhash 01a2b3c4d5e6}{\\*\\generator Kit 2;}{\\*\\atnauthor desk-9}",
      ),
    );
    expect(found).toMatchObject({
      properties: [{ name: 'Case', value: 'K-19' }],
      revisionAuthors: ['Unknown', 'desk-41'],
      protectedUsers: ['CORP\\desk-7'],
      info: { passwordhash: '01a2b3c4d5e6', generator: 'Kit 2' },
    });
    expect(valuesOf(found, 'name')).toContain('desk-9');
  });

  it('keeps a cut-off name inside the file', () => {
    const bytes = latin1('{\\rtf1{\\*\\revtbl{desk-41');
    expect(report(bytes).evidence.map(({ offset, length }) => offset + length)).toEqual([bytes.length]);
  });

  it("does not take a program's comment in the body for the document's", () => {
    expect(report(rtf('{\\comment begin body}')).info).toEqual({});
  });

  it('reads what follows the closing brace, which never replaces the real value', () => {
    expect(report(latin1('{\\rtf1{\\info{\\title a}}}{\\info{\\title b}{\\author c}}')).info).toEqual({
      title: 'a',
      author: 'c',
    });
  });
});

describe('pictures', () => {
  it('give their sizes, in either spelling, and their id in either case', () => {
    const found = report(
      rtf('{\\pict\\picw64\\pich48\\picwGoal961\\pichgoal727\\pngblip\\bliptag-99800{\\*\\blipuid A1812445ED5F}00}'),
    );
    expect(found.pictures).toMatchObject([
      { width: 64, height: 48, widthGoal: 961, heightGoal: 727, format: 'png', tag: -99800 },
    ]);
    expect(valuesOf(found, 'picture-id')).toEqual(['a1812445ed5f']);
    expect(valuesOf(found, 'picture-size')).toEqual(['64x48 as 961x727']);
  });

  it('give a stretch of their data where they have no id', () => {
    const data = Buffer.from(Array.from({ length: 2000 }, (_, at) => (at * at * 31 + at) % 251)).toString('hex');
    const [value] = valuesOf(report(rtf(`{\\pict\\jpegblip ${data}}`)), 'picture-data');
    expect(data).toContain(value);
  });
});

describe('the header and the structure', () => {
  it.each([
    ['{\\rtf1 a}', '{\\rtf1', []],
    ['{\\rtf1 a}\r\n\0', '{\\rtf1', []],
    ['{\\rt a}', '{\\rt', ['odd-header']],
    ['{\\rtxqac7\\ansi}', '{\\rtxqac7', ['odd-header']],
    ['\xef\xbb\xbf\r\n{\\rtf1}', '{\\rtf1', ['leading-bytes']],
    ['{\\rtf1{\\b a', '{\\rtf1', ['unclosed-groups']],
    ['{\\rtf1}}', '{\\rtf1', ['trailing-data', 'stray-brace']],
    [`{\\rtf1}${'Z'.repeat(20_000)}`, '{\\rtf1', ['large-trailing-data']],
    ['{\\rtf1 a\x1bb}', '{\\rtf1', ['non-printable']],
    ['{\\rtf1 abcdefgh\x7f}', '{\\rtf1', ['non-printable']],
    ['{\\rtf1 \xe9}', '{\\rtf1', ['raw-8-bit']],
    ['{\\rtf1{\\pict\\bin2 \0\xff}}', '{\\rtf1', []],
    ['{\\rtf1\\cocoartf2\\pardeftab720}', '{\\rtf1', []],
    [`{\\rtf1\\${'q'.repeat(40)}}`, '{\\rtf1', ['long-control-word', 'unknown-word']],
  ])('reads case %#', (text, header, findings) => {
    const found = report(latin1(text));
    expect([found.header, findingIds(found)]).toEqual([header, findings]);
  });

  it('counts the bytes after the closing brace', () => expect(report(latin1('{\\rtf1}abc')).trailingBytes).toBe(3));

  it.each([
    ['', 'empty', 'empty'],
    ['%PDF-1.4', 'not-rtf', 'PDF'],
    ['\xff\xfe{\0\\\0r\0t\0f\0', 'not-rtf', 'UTF-16'],
  ])('says why %j is not RTF', (text, code, cause) => {
    expect(report(latin1(text)).error).toEqual({ code, message: expect.stringContaining(cause) });
  });
});

describe('limits', () => {
  it.each([
    ['side by side', '{\\*\\junk a}'.repeat(1_000_000)],
    ['nested', '{'.repeat(1_000_000) + '}'.repeat(1_000_000)],
  ])('give the author after a million junk groups, %s', (_, junk) => {
    expect(report(rtf(`${junk}{\\info{\\author vopa-k9}}`)).info.author).toBe('vopa-k9');
  });

  it('give the author after a megabyte of blanks', () => {
    expect(report(rtf(`{\\info{\\author ${' '.repeat(1_000_000)}vopa-k9}}`)).info.author).toBe('vopa-k9');
  });

  it('keep the root and the other kinds when one kind floods, and name the flag', () => {
    const rsids = rsidsFrom(1, 300);
    const found = report(wordDocument({ rsids, info: '{\\author vopa-k9}' }), { limits: { maxEvidence: 10 } });
    expect(valuesOf(found, 'rsid')).toHaveLength(10);
    expect(valuesOf(found, 'rsid')).toContain(String(rsids[0]));
    expect(valuesOf(found, 'name')).toEqual(['vopa-k9']);
    expect(found.findings).toMatchObject([{ id: 'limit', message: expect.stringContaining('--max-evidence') }]);
  });

  it('name the depth limit', () => {
    expect(report(rtf('{{{{}}}}'), { limits: { maxDepth: 3 } }).findings[0].message).toContain('--max-depth');
  });
});
