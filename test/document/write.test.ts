import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  type DocumentDraft,
  documentToRtf,
  documentToText,
  readDocument,
  type Table,
} from '../../src/document/index.js';
import { arbitraryDocument } from './arbitrary-document.js';
import { paragraph, rtf, text } from './samples.js';

const readBack = (draft: DocumentDraft) => readDocument(documentToRtf(draft));

describe('the writer', () => {
  it('gives RTF that reads back as the same model', () => {
    const property = fc.property(arbitraryDocument, (document) => {
      expect(readBack(document)).toEqual(document);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('needs only a body, and lists the fonts and colours that it uses', () => {
    const content = [text('a', { font: 'Arial', color: '#FF0000' })];
    expect(readBack({ body: [{ type: 'paragraph', content }] })).toMatchObject({
      fonts: [{ name: 'Arial' }],
      colors: ['#ff0000'],
    });
  });

  it('gives text the formats of its style', () => {
    const styles = [{ name: 'Title', type: 'paragraph', paragraph: { align: 'center' }, text: { size: 20 } }] as const;
    expect(readBack({ styles, body: [paragraph('a', { style: 'Title' })] }).body).toEqual([
      paragraph('', { style: 'Title', align: 'center', content: [text('a', { size: 20 })] }),
    ]);
  });

  it('escapes markup and what is not ASCII, and spells control characters out', () => {
    expect(documentToRtf({ body: [paragraph('{\\object}é😀\x13')] })).toContain(
      '{\\{\\\\object\\}\\u233?\\u-10179?\\u-8704?\\\\x13}',
    );
  });

  it('takes no control word from a value', () => {
    const attack = rtf`1}{\object constructor` as never;
    const content = [text('a', { size: attack, color: attack, script: attack, style: attack })];
    const body = [
      paragraph('', {
        align: 'constructor' as never,
        leftIndent: attack,
        list: { level: attack, marker: 'a' },
        content,
      }),
    ];
    expect(documentToRtf({ fonts: [{ name: 'A', family: attack }], body })).not.toMatch(/object|function|NaN/);
  });

  it('numbers items that follow each other in one list', () => {
    const written = documentToRtf({
      body: ['3.', '4.', '1.'].map((marker) => paragraph('a', { list: { level: 0, marker } })),
    });
    expect(written.match(/\\ls\d\\ilvl/g)).toEqual([rtf`\ls1\ilvl`, rtf`\ls1\ilvl`, rtf`\ls2\ilvl`]);
    expect(documentToText(readDocument(written.replace(/\{\\listtext.*?\}/g, '')))).toBe('3. a\n4. a\n1. a\n');
  });

  it.each(['c)', '(B)', 'i.', 'XIV.', '2.10', 'iiii.', 'Step:', 'o'])('writes a list that counts to %s', (marker) => {
    const written = documentToRtf({ body: [paragraph('a', { list: { level: 0, marker } })] });
    expect(documentToText(readDocument(written.replace(/\{\\listtext.*?\}/g, '')))).toBe(`${marker} a\n`);
    expect(written.includes('\\levelnfc23')).toBe(marker === 'o');
  });

  it('keeps tables apart, and shares the page among cells without a width', () => {
    const table: Table = { type: 'table', rows: [{ cells: [{ content: [] }, { content: [] }] }, { cells: [] }] };
    const cells = [{ width: 4320 }, { width: 4320 }];
    expect(readBack({ body: [table, table] }).body).toMatchObject([
      { rows: [{ cells }] },
      paragraph(''),
      { rows: [{ cells }] },
    ]);
  });

  it('bounds its tables without losing text', () => {
    const body = Array.from({ length: 5000 }, (_, at) =>
      paragraph('', { list: { level: 0, marker: `${at}.1` }, content: [text('a', { font: `Font ${at}` })] }),
    );
    const written = documentToRtf({ body });
    expect(written.match(/\\fcharset/g)).toHaveLength(4000);
    expect(written.match(/\\listoverridecount/g)).toHaveLength(2000);
    expect(documentToText(readDocument(written))).toBe(documentToText({ body }));
  });
});
