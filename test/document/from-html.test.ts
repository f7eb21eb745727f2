import { describe, expect, it } from 'vitest';
import {
  documentFromHtml,
  documentToRtf,
  documentToText,
  type Paragraph,
  readDocument,
  type Table,
} from '../../src/document/index.js';
import { paragraph, png, text } from './samples.js';

const contentOf = (html: string) => (documentFromHtml(html).body[0] as Paragraph).content;
const textOf = (html: string): string => documentToText(documentFromHtml(html)).trimEnd();

describe('a model from HTML', () => {
  it('collapses white space, except in pre', () => {
    expect(textOf('<p> a \n <b> b </b> <br> c&nbsp;&amp; </p> <pre>\n d\n  e</pre>f')).toBe('a b\nc\xa0&\n d\n  e\nf');
  });

  it('leaves out scripts, style sheets and the title', () => {
    expect(textOf('<title>no</title><style>p{}</style><script>no()</script>yes')).toBe('yes');
  });

  it.each([
    ['<b><i><u><s>', { bold: true, italic: true, underline: true, strike: true }],
    ['<sup><code>', { script: 'super', font: 'Courier New' }],
    [
      '<font color="Red" face="Arial" dir="rtl" hidden>',
      { color: '#ff0000', font: 'Arial', direction: 'rtl', hidden: true },
    ],
    ['<span style="color:#0f0;background:rgb(1, 2, 300)">', { color: '#00ff00', background: '#0102ff' }],
    ['<span style="font-size:20px"><span style="FONT-SIZE: 2em !important">', { size: 30 }],
    [
      `<b style="font-weight:normal;font-family:'A B', serif;color:nonsense;font-size:big">`,
      { bold: false, font: 'A B' },
    ],
  ])('reads %s', (tags, format) => expect(contentOf(`${tags}a`)).toEqual([text('a', format)]));

  it('gives a heading its style', () => {
    const { body, styles } = documentFromHtml('<h2>a</h2>');
    expect(body).toMatchObject([{ style: 'heading 2', heading: 2, content: [{ size: 18, bold: true }] }]);
    expect(styles.map((style) => style.name)).toEqual(['heading 2']);
  });

  it('adds up indents, and draws a rule', () => {
    expect(
      documentFromHtml('<blockquote><div align="center" style="margin-left:1in">a</div></blockquote><hr>').body,
    ).toEqual([paragraph('a', { align: 'center', leftIndent: 2160 }), paragraph('', { borders: ['bottom'] })]);
  });

  it('numbers nested lists', () => {
    expect(textOf('<ol start="3"><li>a<ul><li>b</ul><li><p>c<p>d<ol type="i"><li>e<li>f</ol></ol>')).toBe(
      '3. a\n  ◦ b\n4. c\nd\n  i. e\n  ii. f',
    );
  });

  it('lays out spanning cells', () => {
    const [table] = documentFromHtml('<table><tr><td rowspan=2 bgcolor=red>a<td colspan=2>b<tr><td>c<td>d</table>')
      .body as Table[];
    expect(table!.rows).toMatchObject([
      { cells: [{ width: 2880, background: '#ff0000' }, { width: 5760 }] },
      { cells: [{ continuesAbove: true, content: [] }, { content: [paragraph('c')] }, { content: [paragraph('d')] }] },
    ]);
  });

  it('keeps links, and pictures that are in the page itself', () => {
    const data = png().toString('base64');
    expect(
      contentOf(
        `<a href="https://a.example/">a<img width=10 src="data:image/png;base64,${data}"></a><img src="https://a.example/i" alt="b">`,
      ),
    ).toMatchObject([
      {
        type: 'link',
        target: 'https://a.example/',
        content: [{ text: 'a' }, { format: 'png', width: 150, height: 75, data }],
      },
      text('b'),
    ]);
  });

  it('reads back the same from RTF', () => {
    const document = documentFromHtml(
      '<h1>T</h1><p>a <b>b</b><ul><li>c</ul><table><tr><th>d<td><table><tr><td>e</table></table>',
    );
    expect(readDocument(documentToRtf(document))).toEqual(document);
  });

  it('flattens tables that nest too deep', () => {
    expect(documentToText(readDocument(documentToRtf(documentFromHtml(`${'<table><tr><td>'.repeat(3000)}a`))))).toBe(
      'a\n',
    );
  });
});
