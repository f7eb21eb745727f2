/** Random models, in the form that the reader gives: no ordinary value spelt out, and no two equal spans in a row. */
import fc from 'fast-check';
import type { Block, Inline, Paragraph, RtfDocument, Span, Style, Table } from '../../src/document/index.js';
import { jpeg, png } from './samples.js';

const FONTS = [
  { name: 'Base' },
  { name: 'A {odd} \\ name', family: 'swiss' },
  { name: '明朝', family: 'roman' },
] as const;
const COLORS = ['#000000', '#12ab34', '#ffffff'];
const STYLES: readonly Style[] = [
  { name: 'Normal', type: 'paragraph' },
  { name: 'Title', type: 'paragraph', paragraph: { align: 'center' }, text: { bold: true } },
  { name: 'Stress é', type: 'character', text: { italic: true } },
];

const some = <Model extends object>(model: { [Key in keyof Model]: fc.Arbitrary<Model[Key]> }) =>
  fc.record(model, { requiredKeys: [], noNullPrototype: true });
const oneOf = <const Value>(...values: Value[]) => fc.constantFrom(...values);
const upTo = <Item>(maxLength: number, item: fc.Arbitrary<Item>, minLength = 1) =>
  fc.array(item, { minLength, maxLength });

const on = oneOf(true);
const color = oneOf(...COLORS);
const length = fc.integer({ min: 200, max: 9000 });
const indent = fc.oneof(
  length,
  length.map((twips) => -twips),
);
const borders = fc.subarray(['top', 'right', 'bottom', 'left'] as const, { minLength: 1 });
const words = fc.string({
  minLength: 1,
  maxLength: 6,
  unit: oneOf(...'aZ1 ;?-"\'\\{}\t\né€中😀א\xa0\xad\u202e\uffff'),
});

const span: fc.Arbitrary<Span> = fc
  .tuple(
    words,
    some({
      font: oneOf(FONTS[1].name, FONTS[2].name),
      size: oneOf(0.5, 10.5, 72),
      bold: on,
      italic: on,
      underline: on,
      strike: on,
      hidden: on,
      script: oneOf('super', 'sub'),
      caps: oneOf('all', 'small'),
      color,
      background: color,
      direction: oneOf('rtl'),
      style: oneOf('Stress é'),
    }),
  )
  .map(([text, format]) => ({
    type: 'text',
    text,
    ...format,
    ...(format.style && { italic: format.italic ?? false }),
  }));

const picture = fc
  .tuple(oneOf(['png', png()], ['jpeg', jpeg()]), length, length)
  .map(([[format, bytes], width, height]) => ({
    type: 'picture' as const,
    format,
    width,
    height,
    data: bytes.toString('base64'),
  }));

function withoutEqualNeighbours<Item extends Inline>(inlines: Item[]): Item[] {
  const format = (inline?: Inline): string => JSON.stringify(Object.entries({ ...inline, text: '' }).sort());
  return inlines.filter((inline, at) => inline.type !== 'text' || format(inline) !== format(inlines[at - 1]));
}

const link = fc
  .tuple(oneOf('https://a.example/?q="é"#b', '#place', '\\\\a.example\\b c', '\\l'), upTo(2, fc.oneof(span, picture)))
  .map(([target, content]) => ({ type: 'link' as const, target, content: withoutEqualNeighbours(content) }));

function inTitle<Item extends Inline>(inline: Item): Item {
  if (inline.type === 'link') return { ...inline, content: inline.content.map(inTitle) };
  return inline.type === 'text' ? { bold: false, ...inline } : inline;
}

function paragraph(inline: fc.Arbitrary<Inline>, minLength = 0): fc.Arbitrary<Paragraph> {
  const format = some({
    align: oneOf('center', 'right', 'justify'),
    leftIndent: indent,
    rightIndent: indent,
    firstLineIndent: indent,
    spaceBefore: length,
    spaceAfter: length,
    lineSpacing: oneOf(0.5, 1.5, 2),
    direction: oneOf('rtl'),
    background: color,
    borders,
    heading: fc.integer({ min: 1, max: 9 }),
    startsPage: on,
    style: oneOf('Normal', 'Title'),
    list: fc.record({ level: fc.nat(8), marker: oneOf('•', '1.', '2.', '1.2;', '{iv}') }, { noNullPrototype: true }),
  });
  return fc
    .tuple(format, upTo(3, inline, minLength).map(withoutEqualNeighbours))
    .map(([own, content]) =>
      own.style === 'Title'
        ? { type: 'paragraph', align: 'left', ...own, content: content.map(inTitle) }
        : { type: 'paragraph', ...own, content },
    );
}

function blocks(inline: fc.Arbitrary<Inline>, depth: number, minInlines: number): fc.Arbitrary<Block[]> {
  if (depth === 0) return upTo(2, paragraph(inline, minInlines));
  return upTo(3, fc.oneof(paragraph(inline, minInlines), table(inline, depth))).map((all) =>
    all.filter((block, at) => block.type !== 'table' || all[at - 1]?.type !== 'table'),
  );
}

function table(inline: fc.Arbitrary<Inline>, depth: number): fc.Arbitrary<Table> {
  const layout = some({ background: color, borders, verticalAlign: oneOf('middle', 'bottom'), continuesAbove: on });
  // An empty paragraph after a nested table cannot be told from the one that carries the cell's mark.
  const cell = fc
    .tuple(layout, length, blocks(inline, depth - 1, Number(depth > 1)))
    .map(([own, width, content]) => ({ ...own, width, content }));
  const placing = some({ leftIndent: indent, align: oneOf('center', 'right'), direction: oneOf('rtl') });
  const row = fc.tuple(placing, upTo(2, cell)).map(([own, cells]) => ({ ...own, cells }));
  return upTo(2, row).map((rows) => ({ type: 'table', rows }));
}

const simpleInline = fc.oneof({ arbitrary: span, weight: 4 }, picture, link);
const note = fc
  .tuple(oneOf('footnote', 'endnote', 'comment'), blocks(simpleInline, 1, 0))
  .map(([type, content]) => ({ type, content }));
const margin = fc
  .tuple(oneOf('all', 'first', 'left', 'right'), blocks(simpleInline, 1, 1))
  .map(([pages, content]) => ({ pages, content }));

export const arbitraryDocument: fc.Arbitrary<RtfDocument> = fc
  .tuple(
    some({
      width: length,
      height: length,
      marginLeft: length,
      marginRight: length,
      marginTop: length,
      marginBottom: length,
      hasTitlePage: on,
      hasFacingPages: on,
    }),
    upTo(1, margin, 0),
    upTo(1, margin, 0),
    blocks(fc.oneof({ arbitrary: simpleInline, weight: 12 }, note), 3, 0),
  )
  .map(([page, headers, footers, body]) => ({
    page,
    defaultFont: 'Base',
    fonts: FONTS,
    colors: COLORS,
    styles: STYLES,
    headers,
    footers,
    body,
  }));
