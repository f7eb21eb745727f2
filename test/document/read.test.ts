import { describe, expect, it } from 'vitest';
import { documentToText, readDocument, readDocumentStream } from '../../src/document/index.js';
import {
  bytesOf,
  firstParagraph,
  firstTable,
  jpeg,
  paragraph,
  pict,
  png,
  pngChunk,
  rtf,
  text,
  textOf,
} from './samples.js';

const TABLES = rtf`\deff0{\fonttbl{\f0\froman Times;}{\f1\fswiss{\*\panose 02}Arial{\*\falt Other};}}{\colortbl;\red255\green0\blue0;\red0\green0\blue255;}`;

describe('the tables of a document', () => {
  it('lists fonts, colours and the page', () => {
    expect(
      readDocument(rtf`{\rtf1${TABLES}\paperw11906\margl720\marglsxn900\titlepg\facingp a\sect\marglsxn1}`),
    ).toMatchObject({
      defaultFont: 'Times',
      fonts: [
        { name: 'Times', family: 'roman' },
        { name: 'Arial', family: 'swiss' },
      ],
      colors: ['#ff0000', '#0000ff'],
      page: { width: 11906, marginLeft: 900, hasTitlePage: true, hasFacingPages: true },
    });
  });

  it('reads fonts that have no group or no semicolon', () => {
    const { fonts } = readDocument(rtf`{\fonttbl\f0\fswiss One;\f1 Two;{\f2 Three}{\f3 One;}}`);
    expect(fonts.map((font) => font.name)).toEqual(['One', 'Two', 'Three']);
  });

  it('reads paragraph and character styles, and passes over table styles', () => {
    const source = rtf`{\stylesheet{\fs20 Normal;}{\s1\qc\brdrb\brdrs\b Title;}{\*\cs2\additive\i Stress;}{\*\ts3 Grid;}}`;
    expect(readDocument(source).styles).toEqual([
      { name: 'Normal', type: 'paragraph', text: { size: 10 } },
      { name: 'Title', type: 'paragraph', paragraph: { align: 'center', borders: ['bottom'] }, text: { bold: true } },
      { name: 'Stress', type: 'character', text: { italic: true } },
    ]);
  });

  it('spells out where text differs from its style', () => {
    expect(firstParagraph(rtf`{\stylesheet{\s1\qc\b Title;}}\s1 a\par`)).toEqual(
      paragraph('', { style: 'Title', align: 'left', content: [text('a', { bold: false })] }),
    );
  });
});

describe('spans', () => {
  it.each([
    [rtf`\f1\fs21`, { font: 'Arial', size: 10.5 }],
    [rtf`\b\i\uldb\striked1`, { bold: true, italic: true, underline: true, strike: true }],
    [rtf`\b\b0\ul\ulnone\super\nosupersub\f0\fs0\cf9\highlight0`, {}],
    [rtf`\b\f1\plain`, {}],
    [rtf`\up6\caps`, { script: 'super', caps: 'all' }],
    [rtf`\dn6\scaps`, { script: 'sub', caps: 'small' }],
    [rtf`\cf1\cb2`, { color: '#ff0000', background: '#0000ff' }],
    [rtf`\rtlch\v\deleted`, { direction: 'rtl', hidden: true, strike: true }],
  ])('%s gives %j', (words, format) => {
    expect(firstParagraph(`${TABLES}${words} a`).content).toEqual([text('a', format)]);
  });

  it('restores the format after a group, and joins equal neighbours', () => {
    expect(firstParagraph(rtf`a{\b b}{\b c}d`).content).toEqual([text('a'), text('bc', { bold: true }), text('d')]);
  });
});

describe('paragraphs', () => {
  it('keeps the format of a last paragraph that has no mark', () => {
    expect(firstParagraph(rtf`{\rtf1\qr\li10\ri20\fi-5\sl480\slmult1\rtlpar\outlinelevel1 a}`)).toEqual(
      paragraph('a', {
        align: 'right',
        leftIndent: 10,
        rightIndent: 20,
        firstLineIndent: -5,
        lineSpacing: 2,
        direction: 'rtl',
        heading: 2,
      }),
    );
  });

  it('starts a page after a page break or a section, unless the section is continuous', () => {
    expect(readDocument(rtf`a\page b\sect\sbknone c`).body).toEqual([
      paragraph('a'),
      paragraph('b', { startsPage: true }),
      paragraph('c'),
    ]);
  });

  it('closes up neighbours that ask for contextual spacing', () => {
    expect(readDocument(rtf`\sb50\sa100\contextualspace a\par b\par`).body).toMatchObject([
      { spaceBefore: 50, spaceAfter: 0 },
      { spaceBefore: 0, spaceAfter: 100 },
    ]);
  });

  it('draws only the borders that have a line', () => {
    expect(firstParagraph(rtf`\brdrt\brdrnone\brdrb\brdrw10\brdrs\chbrdr\brdrs a`).borders).toEqual(['bottom']);
  });
});

describe('lists', () => {
  const level = (words: string, template: string): string => rtf`{\listlevel${words}{\leveltext${template};}}`;
  const lists = (...levels: string[]): string =>
    rtf`{\*\listtable{\list${levels.join('')}\listid7}}{\*\listoverridetable{\listoverride\listid7\ls1}}`;

  it('takes the marker that the file spells out', () => {
    const source = rtf`{\fonttbl{\f1\fcharset2 Symbol;}}{\listtext\f1\'b7\tab}\ilvl1 a\par`;
    expect(firstParagraph(source)).toEqual(paragraph('a', { list: { level: 1, marker: '•' } }));
  });

  it('counts items from the list table, and restarts the deeper levels', () => {
    const table = lists(
      level(rtf`\levelnfc1\levelstartat4`, rtf`\'02\'00.`),
      level(rtf`\levelnfc4`, rtf`\'04\'00-\'01)`),
    );
    expect(textOf(rtf`${table}\ls1 a\par\ilvl1 b\par c\par\ilvl0 d\par\ilvl1 e\par\ilvl2 f`)).toBe(
      'IV. a\n  IV-a) b\n  IV-b) c\nV. d\n  V-a) e\nf',
    );
  });

  it('counts the lists of Word 95 until the paragraph is reset', () => {
    expect(textOf(rtf`{\*\pn\pnlvlbody\pnucltr\pnstart26{\pntxtb (}{\pntxta )}}a\par b\par\pard c`)).toBe(
      '(Z) a\n(AA) b\nc',
    );
  });

  it('shows an unknown glyph as a plain bullet', () => {
    expect(textOf(rtf`{\fonttbl{\f1\fcharset2 Webdings;}}{\*\pn\pnlvlblt\pnf1{\pntxtb a}}b`)).toBe('• b');
  });
});

describe('tables', () => {
  it('reads widths, borders, shading and merged cells', () => {
    const source = rtf`${TABLES}\trowd\trleft100\trqc\clbrdrt\brdrs\clcbpat1\clmgf\cellx1100\clmrg\cellx2100\clvmrg\clvertalb\cellx2600
\intbl a\cell\cell b\cell \row`;
    expect(firstTable(source).rows).toEqual([
      {
        leftIndent: 100,
        align: 'center',
        cells: [
          { width: 2000, borders: ['top'], background: '#ff0000', content: [paragraph('a')] },
          { width: 500, continuesAbove: true, verticalAlign: 'bottom', content: [paragraph('b')] },
        ],
      },
    ]);
  });

  it('takes a layout that follows the cells, and reuses it for the next row', () => {
    const { rows } = firstTable(rtf`\intbl a\cell\trowd\cellx900\row b\cell\row`);
    expect(rows.map((row) => row.cells[0]!.width)).toEqual([900, 900]);
  });

  it('leaves the width open where no letter would fit', () => {
    expect(firstTable(rtf`\trowd\cellx1\intbl a\cell\row`).rows[0]!.cells[0]!.width).toBeUndefined();
  });

  it('nests tables', () => {
    const source = rtf`\trowd\cellx4000\intbl\itap2 a\nestcell{\*\nesttableprops\trowd\cellx900\nestrow}{\nonesttables x\par}\itap1\cell\row`;
    const inner = { type: 'table', rows: [{ cells: [{ width: 900, content: [paragraph('a')] }] }] };
    expect(firstTable(source).rows).toEqual([{ cells: [{ width: 4000, content: [inner] }] }]);
  });

  it.each([
    ['a row without its mark', rtf`\intbl a\cell b\cell\pard c`, 'a\tb\nc'],
    ['a cell without its mark', rtf`\intbl a\cell b\row`, 'a\tb'],
    ['a table paragraph without a cell', rtf`\intbl a\cell\row b\par`, 'a\nb'],
    ['cells without \\intbl', rtf`\trowd\cellx900\cellx1800 a\cell b\par c\cell\row`, 'a\tb\nc'],
  ])('loses no text in %s', (_, source, expected) => expect(textOf(source)).toBe(expected));
});

describe('fields', () => {
  const field = (instruction: string, result: string): string =>
    rtf`{\field{\*\fldinst ${instruction}}{\fldrslt ${result}}}`;

  it.each([
    [rtf`HYPERLINK "https://a.example/" \\o "tip"`, 'https://a.example/'],
    [rtf`hyperlink \\h https://a.example/ \\l "part"`, 'https://a.example/#part'],
    [rtf`{HYPER}{LINK} "\\\\\\\\a.example\\\\b"`, '\\\\a.example\\b'],
  ])('finds the target of %s', (instruction, target) => {
    expect(firstParagraph(`a${field(instruction, 'b')}c`).content).toEqual([
      text('a'),
      { type: 'link', target, content: [text('b')] },
      text('c'),
    ]);
  });

  it('shows only the result of any other field', () => {
    expect(firstParagraph(field(`IF ${field('PAGE', '1')} = 1`, 'shown')).content).toEqual([text('shown')]);
  });

  it('draws a symbol field that has no result', () => {
    expect(
      textOf(field(rtf`SYMBOL 206 \\f "Symbol" \\s 10`, '') + field('SYMBOL 0x80', '') + field('SYMBOL 65', 'B')),
    ).toBe('∈€B');
  });
});

describe('pictures and objects', () => {
  it('keeps a PNG without its metadata or what follows it, at the size shown', () => {
    const padded = Buffer.concat([png(pngChunk('tEXt', bytesOf('Author\0someone'))), bytesOf('payload')]);
    expect(firstParagraph(pict(padded, rtf`\pngblip\picwgoal1000\picscalex50`)).content).toEqual([
      { type: 'picture', format: 'png', width: 500, height: 15, data: png().toString('base64') },
    ]);
  });

  it('knows a JPEG by its bytes, and drops its comments', () => {
    expect(firstParagraph(pict(jpeg('fffffe00046869'))).content).toMatchObject([
      { format: 'jpeg', width: 45, data: jpeg().toString('base64') },
    ]);
  });

  const huge = png();
  huge.writeUInt32BE(0x7fffffff, 16);
  it.each([
    ['markup', bytesOf('<svg onload="alert(1)">')],
    ['a cut PNG', png().subarray(0, -12)],
    ['a cut JPEG', jpeg().subarray(0, -2)],
    ['a JPEG with a lying length', jpeg('ffe1ffff')],
    ['billions of pixels', huge],
  ])('keeps no data of %s', (_, bytes) => {
    expect(firstParagraph(pict(bytes)).content).toEqual([{ type: 'picture', format: 'unknown' }]);
  });

  it('shows a picture once where the file has two forms of it', () => {
    const source = rtf`{\*\shppict${pict(png())}}{\nonshppict{\pict\wmetafile8 00}}`;
    expect(firstParagraph(source).content).toMatchObject([{ format: 'png' }]);
  });

  it('puts a placeholder before what an object shows', () => {
    const source = rtf`{\object\objemb{\*\objclass Package}{\*\objdata 0105}{\result{\pict\wmetafile8 00}a}}`;
    expect(firstParagraph(source).content).toEqual([
      { type: 'object', className: 'Package' },
      { type: 'picture', format: 'wmf' },
      text('a'),
    ]);
  });

  it('puts a text box after its anchor, once', () => {
    expect(textOf(rtf`a{\shp{\*\shpinst{\sp{\sn name}{\sv value}}{\shptxt box\par}}{\shprslt box}}b\par c`)).toBe(
      'ab\nbox\nc',
    );
  });
});

describe('text', () => {
  it('has headers first, then the body, notes and footers', () => {
    const source = rtf`{\footer page \chpgn}{\headerf top}{\header top}{\headerl\par}a{\footnote\ftnalt\chftn  end}b{\*\annotation why{\footnote ?}}`;
    expect(textOf(source)).toBe('top\na[1]b[2]\n[1] end\n[2] why?\npage #');
  });

  it('spells out terminal escapes and overrides, and keeps tabs and line ends', () => {
    expect(textOf(`\\'1b[2J\\u155?\\u8238?a\\tab b\\line c\\'0d\\'0ad\\'00\\-e`)).toBe(
      '\\x1b[2J\\x9b\\u202ea\tb\nc\nde',
    );
  });

  it('has hidden text, but no metadata and no unknown destination', () => {
    expect(textOf(rtf`{\rtf1{\info{\title no}}{\*\odd no}{\*\bkmkstart no}{\v yes}}`)).toBe('yes');
  });

  it('writes an equation on one line', () => {
    expect(textOf(rtf`{\mmath{\*\moMath{\mf{\mfPr no}{\mnum{\mr a}}{\mden{\mr b}}}}{\mmathPict no}}`)).toBe('a/b');
  });
});

describe('input', () => {
  it('ends a document at its closing brace, but not a fragment', () => {
    expect(textOf('\xef\xbb\xbf\r\n{\\rtf1 a}b{\\footnote c}\\par')).toBe('a');
    expect(textOf(rtf`{\rtlch a} b} c`)).toBe('a b c');
  });

  it('takes the characters of a string as themselves', () => {
    expect(documentToText(readDocument(rtf`{\rtf1\ansicpg1251 é中😀 \'e9 \\é}`))).toBe('é中😀 й \\é\n');
  });

  it('gives the same model for a stream of single bytes', async () => {
    const bytes = bytesOf(rtf`{\rtf1${TABLES}\f1 caf\'e9\par${pict(png())}}`);
    expect(await readDocumentStream([...bytes].map((byte) => Uint8Array.of(byte)))).toEqual(readDocument(bytes));
  });

  it('stops at the size limit and says so', () => {
    const document = readDocument(rtf`a\par `.repeat(1000), { maxSize: 200 });
    expect(document.isTruncated).toBe(true);
    expect(document.body).toHaveLength(5);
  });

  it('makes placeholders of pictures past their limit', () => {
    const [first] = readDocument(pict(png()), { maxPictureBytes: 10 }).body;
    expect(first).toMatchObject({ content: [{ format: 'unknown' }] });
  });
});
