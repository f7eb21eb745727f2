import { describe, expect, it } from 'vitest';
import { firstParagraph, rtf, text, textOf } from './samples.js';

const escapes = (hex: string): string => hex.replace(/../g, "\\'$&");

describe('code pages', () => {
  // prettier-ignore
  it.each([
    [437, '9b', '¢'], [708, 'c7', 'ا'], [720, '9f', 'ا'], [737, '80', 'Α'], [775, '80', 'Ć'], [850, '9b', 'ø'],
    [852, '9f', 'č'], [855, '80', 'ђ'], [857, '8d', 'ı'], [860, '84', 'ã'], [861, '8b', 'Ð'], [862, '80', 'א'],
    [863, '84', 'Â'], [864, 'b0', '٠'], [865, 'af', '¤'], [866, '80', 'А'], [869, 'a4', 'Α'], [874, 'a1', 'ก'],
    [932, '82a0', 'あ'], [936, 'd6d0', '中'], [949, 'b0a1', '가'], [950, 'a4a4', '中'], [1250, 'e8', 'č'],
    [1251, 'e8', 'и'], [1252, '80', '€'], [1253, 'e1', 'α'], [1254, 'f0', 'ğ'], [1255, 'e0', 'א'], [1256, 'c7', 'ا'],
    [1257, 'e0', 'ą'], [1258, 'f0', 'đ'], [10000, '8edb', 'é€'], [10004, 'c7', 'ا'], [10005, 'e0', 'א'],
    [10007, '80a2', 'АҐ'], [12345, 'e9', 'é'],
  ])('page %i reads %s as %s', (page, hex, expected) => {
    expect(textOf(rtf`{\rtf1\ansicpg${page} ${escapes(hex)}}`)).toBe(expected);
  });

  it.each([
    ['syllables', '8861d065d3bd', '가한힣'],
    ['lone letters', '884184618444', 'ㄱㅏㄳ'],
    ['symbols and Hanja', 'd932e031', '、伽'],
    ['what is not a character', '8831d98188438462ff', '\ufffd'.repeat(5)],
  ])('Johab has %s', (_, hex, expected) => {
    expect(textOf(rtf`{\fonttbl{\f0\fcharset130 K;}}\f0 ${escapes(hex)}`)).toBe(expected);
  });

  it('joins the bytes of a letter across groups of one format', () => {
    expect(textOf(rtf`{\rtf1\ansicpg936{\b\'d6}{\b\'d0}}`)).toBe('中');
  });

  it("takes the script from a font's name where its character set is Western", () => {
    expect(textOf(rtf`{\rtf1\deff0{\fonttbl{\f0\fcharset0 Arial Cyr;}}\'e4\'e0}`)).toBe('да');
  });
});

describe('symbol fonts', () => {
  const FONTS = rtf`\ansicpg932{\fonttbl{\f1\fcharset2 Symbol;}{\f2\fcharset2 Wingdings;}}`;

  it('become Unicode, which needs the font no longer', () => {
    expect(firstParagraph(`${FONTS}\\f1 a\\'a5\\u-3913?\\f2 J\\'fc`).content).toEqual([text('α∞•☺✓')]);
  });

  it('keep the font for a glyph that has no match', () => {
    expect(firstParagraph(rtf`${FONTS}\f2\'b7`).content).toEqual([text('\uf0b7', { font: 'Wingdings' })]);
  });
});
