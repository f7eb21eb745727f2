/** Each kind is named by the way it writes one. */
export type Numerals = '1' | '01' | 'a' | 'A' | 'i' | 'I' | 'none';

// prettier-ignore
const ROMAN: readonly (readonly [number, string])[] = [
  [1000, 'm'], [900, 'cm'], [500, 'd'], [400, 'cd'], [100, 'c'], [90, 'xc'], [50, 'l'], [40, 'xl'], [10, 'x'],
  [9, 'ix'], [5, 'v'], [4, 'iv'], [1, 'i'],
];
const ALPHABET = 'abcdefghijklmnopqrstuvwxyz';

/** Letters grow with the number, so larger ones are written in digits. */
const LARGEST_IN_LETTERS = 780;

export function formatNumber(number: number, numerals: Numerals): string {
  if (numerals === 'none') return '';
  if (numerals === '01') return String(number).padStart(2, '0');
  if (numerals === '1' || number < 1 || number > LARGEST_IN_LETTERS) return String(number);
  const letters = numerals.toLowerCase() === 'i' ? roman(number) : alphabetic(number);
  return numerals === 'A' || numerals === 'I' ? letters.toUpperCase() : letters;
}

/** Word goes on from z with aa, bb, cc. */
function alphabetic(number: number): string {
  return ALPHABET[(number - 1) % ALPHABET.length]!.repeat(Math.ceil(number / ALPHABET.length));
}

function roman(number: number): string {
  let letters = '';
  let left = number;
  for (const [value, spelling] of ROMAN) {
    letters += spelling.repeat(Math.floor(left / value));
    left %= value;
  }
  return letters;
}
