/**
 * Formats as inline CSS. Nothing from the document is copied into it: numbers are clamped, colours must be
 * `#rrggbb`, keywords come from lists here, and a font's name keeps only letters, digits and spaces.
 */
import { clamp, isColor, LONGEST_LENGTH, SIDES, TWIPS_PER_POINT } from './formats.js';
import type { Cell, Font, ParagraphFormat, Side, TextFormat } from './model.js';
import { SCRIPT_SUFFIX } from './script-fonts.js';

const GENERIC_FAMILIES = new Map<Font['family'], string>([
  ['roman', 'serif'],
  ['swiss', 'sans-serif'],
  ['modern', 'monospace'],
  ['script', 'cursive'],
]);
const ALIGNMENTS = ['left', 'center', 'right', 'justify'];

/** Text is shown even where the file makes it too small to see. */
const SMALLEST_FONT = 5;
const LARGEST_FONT = 144;
const LARGEST_GAP = 2880;
const LARGEST_INDENT = 7920;
const NORMAL_LINE_HEIGHT = 1.17;

/** How far content may reach into the page's margin, in twips. */
export const LARGEST_OUTDENT = 720;

const HIDDEN_CSS = 'outline:1px dashed #b3261e;background:#fdecea;color:#000';

export function points(twips: number | undefined, least = 0, most = LONGEST_LENGTH): string {
  return `${clamp(twips ?? 0, least, most) / TWIPS_PER_POINT}pt`;
}

export function declarations(...all: (string | false | 0 | undefined)[]): string {
  return all.filter(Boolean).join(';');
}

export function fontCss({ name, family }: Font): string {
  const plain = name.replace(SCRIPT_SUFFIX, '').replace(/[^\p{L}\p{N} -]/gu, '');
  return `font-family:'${plain.slice(0, 64)}',${GENERIC_FAMILIES.get(family) ?? guessFamily(plain)}`;
}

function guessFamily(name: string): string {
  if (/courier|mono|consol|menlo|monaco/i.test(name)) return 'monospace';
  return /times|cambria|georgia|garamond|palatino|antiqua/i.test(name) ? 'serif' : 'sans-serif';
}

export function sizeCss(size: number): string {
  return `font-size:${clamp(size, SMALLEST_FONT, LARGEST_FONT)}pt`;
}

export function textCss(format: TextFormat): string {
  const lines = [format.underline && 'underline', format.strike && 'line-through'].filter(Boolean).join(' ');
  return declarations(
    format.bold && 'font-weight:bold',
    format.italic && 'font-style:italic',
    lines && `text-decoration:${lines}`,
    format.caps === 'all' && 'text-transform:uppercase',
    format.caps === 'small' && 'font-variant:small-caps',
    backgroundCss(format.background),
    isColor(format.color) && `color:${format.color}`,
    format.hidden && HIDDEN_CSS,
  );
}

export function paragraphCss(format: ParagraphFormat, outdent: number): string {
  const indents = {
    left: clamp(format.leftIndent ?? 0, -outdent, LARGEST_INDENT),
    right: clamp(format.rightIndent ?? 0, -outdent, LARGEST_INDENT),
  };
  const start = format.direction === 'rtl' ? 'right' : 'left';
  const firstLine = clamp(format.firstLineIndent ?? 0, -outdent - indents[start], LARGEST_INDENT);
  // Padding holds a hanging line, so that borders and shading take in a list's marker.
  const hanging = Math.max(-firstLine, 0);
  indents[start] -= hanging;
  const margins = [
    points(format.spaceBefore, 0, LARGEST_GAP),
    points(indents.right, -outdent),
    points(format.spaceAfter, 0, LARGEST_GAP),
    points(indents.left, -outdent),
  ];
  return declarations(
    `margin:${margins.every((margin) => margin === '0pt') ? 0 : margins.join(' ')}`,
    hanging && `padding-${start}:${points(hanging)}`,
    firstLine && `text-indent:${points(firstLine, -LONGEST_LENGTH)}`,
    ALIGNMENTS.includes(format.align ?? '') && `text-align:${format.align}`,
    format.lineSpacing && `line-height:${(clamp(format.lineSpacing, 0.8, 4) * NORMAL_LINE_HEIGHT).toFixed(2)}`,
    backgroundCss(format.background),
    bordersCss(format.borders),
  );
}

export function cellCss({ verticalAlign, background, borders }: Cell): string {
  return declarations(
    'padding:0 4pt',
    `vertical-align:${verticalAlign === 'middle' || verticalAlign === 'bottom' ? verticalAlign : 'top'}`,
    backgroundCss(background),
    bordersCss(borders),
  );
}

/** Text of the automatic colour turns white on a dark ground, as it does in Word. */
function backgroundCss(color: string | undefined): string {
  if (!isColor(color)) return '';
  const [red = 0, green = 0, blue = 0] = Buffer.from(color.slice(1), 'hex');
  return `background:${color};color:${0.299 * red + 0.587 * green + 0.114 * blue < 80 ? '#fff' : '#000'}`;
}

function bordersCss(sides: readonly Side[] = []): string {
  const drawn = SIDES.filter((side) => sides.includes(side));
  if (drawn.length === SIDES.length) return 'border:1px solid #444';
  return drawn.map((side) => `border-${side}:1px solid #444`).join(';');
}
