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
const NORMAL_LINE_HEIGHT = 1.17;

/** How far content may reach into the page's margin, in twips. */
export const LARGEST_OUTDENT = 720;

export const HIDDEN_CSS = 'outline:1px dashed #b3261e;background:#fdecea;color:#000';

export function points(twips: number | undefined, least = 0, most = LONGEST_LENGTH): string {
  return `${clamp(twips ?? 0, least, most) / TWIPS_PER_POINT}pt`;
}

export function declarations(...all: (string | false | 0 | undefined)[]): string {
  return all.filter(Boolean).join(';');
}

export function fontCss({ name, family }: Font): string {
  const plain = name.replace(SCRIPT_SUFFIX, '').replace(/[^\p{L}\p{N} -]/gu, '');
  const guess = /courier|mono|consol|menlo|monaco/i.test(plain) ? 'monospace' : 'sans-serif';
  return `font-family:'${plain.slice(0, 64)}',${GENERIC_FAMILIES.get(family) ?? guess}`;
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
  const left = clamp(format.leftIndent ?? 0, -outdent, LONGEST_LENGTH / 4);
  const margins = [
    points(format.spaceBefore, 0, LARGEST_GAP),
    points(format.rightIndent, -outdent, LONGEST_LENGTH / 4),
    points(format.spaceAfter, 0, LARGEST_GAP),
    points(left, -outdent),
  ];
  const hangingRoom = outdent + (format.direction === 'rtl' ? clamp(format.rightIndent ?? 0, 0, LARGEST_GAP) : left);
  return declarations(
    `margin:${margins.every((margin) => margin === '0pt') ? 0 : margins.join(' ')}`,
    format.firstLineIndent && `text-indent:${points(format.firstLineIndent, -hangingRoom, LONGEST_LENGTH / 4)}`,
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
