/** Formats as control words. A value that is spelt out is written even when it is the ordinary one, to undo a style. */
import { clamp, LONGEST_LENGTH, SIDES, SINGLE_LINE } from '../formats.js';
import type { PageSetup, ParagraphFormat, Side, TextFormat } from '../model.js';
import type { Tables } from './tables.js';

const ALIGNMENTS = { left: '\\ql', center: '\\qc', right: '\\qr', justify: '\\qj' };
const SCRIPTS = { super: '\\super', sub: '\\sub', none: '\\nosupersub' };
const CAPS = { all: '\\caps', small: '\\scaps', none: '\\caps0\\scaps0' };

/** A word with a whole number, or nothing for `undefined`. */
export function numbered(name: string, value: number | undefined): string {
  return value === undefined ? '' : `\\${name}${Math.round(clamp(value, -LONGEST_LENGTH, LONGEST_LENGTH))}`;
}

/** Styles may come from JSON, so a keyword may be any string. */
export function keyword(words: Readonly<Record<string, string>>, value: string | undefined): string {
  return value !== undefined && Object.hasOwn(words, value) ? words[value]! : '';
}

function toggle(name: string, isOn: boolean | undefined): string {
  return isOn === undefined ? '' : `\\${name}${isOn ? '' : 0}`;
}

export function colorWord(name: string, color: string | undefined, tables: Tables): string {
  return color === undefined ? '' : `\\${name}${tables.colorNumber(color)}`;
}

export function borderWords(prefix: string, sides: readonly Side[] = []): string {
  return SIDES.map((side) => (sides.includes(side) ? `\\${prefix}${side[0]}\\brdrs\\brdrw10` : '')).join('');
}

export function textWords(format: TextFormat, tables: Tables): string {
  return [
    keyword({ rtl: '\\rtlch', ltr: '\\ltrch' }, format.direction),
    numbered('f', format.font === undefined ? undefined : tables.fontNumber(format.font || tables.defaultFont)),
    numbered('fs', format.size === undefined ? undefined : clamp(2 * format.size, 1, 3276)),
    toggle('b', format.bold),
    toggle('i', format.italic),
    toggle('ul', format.underline),
    toggle('strike', format.strike),
    toggle('v', format.hidden),
    keyword(SCRIPTS, format.script),
    keyword(CAPS, format.caps),
    colorWord('cf', format.color, tables),
    colorWord('chcbpat', format.background, tables),
  ].join('');
}

export function paragraphWords(format: ParagraphFormat, tables: Tables): string {
  return [
    keyword({ rtl: '\\rtlpar', ltr: '\\ltrpar' }, format.direction),
    keyword(ALIGNMENTS, format.align),
    numbered('li', format.leftIndent),
    numbered('ri', format.rightIndent),
    numbered('fi', format.firstLineIndent),
    numbered('sb', format.spaceBefore),
    numbered('sa', format.spaceAfter),
    format.lineSpacing ? `${numbered('sl', format.lineSpacing * SINGLE_LINE)}\\slmult1` : '',
    format.heading ? numbered('outlinelevel', clamp(format.heading, 1, 9) - 1) : '',
    toggle('pagebb', format.startsPage),
    borderWords('brdr', format.borders),
    colorWord('cbpat', format.background, tables),
  ].join('');
}

export function pageWords(page: PageSetup): string {
  return [
    numbered('paperw', page.width),
    numbered('paperh', page.height),
    numbered('margl', page.marginLeft),
    numbered('margr', page.marginRight),
    numbered('margt', page.marginTop),
    numbered('margb', page.marginBottom),
    page.hasFacingPages ? '\\facingp' : '',
    page.hasTitlePage ? '\\sectd\\titlepg' : '',
  ].join('');
}
