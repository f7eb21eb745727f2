/**
 * Johab, code page 1361. A Hangul syllable is three 5-bit fields (initial, vowel, final), from which Unicode's number
 * follows by arithmetic. Symbols and Hanja are KS X 1001 with two of its rows to each lead byte.
 */

const CHARACTER = /[\x84-\xd3\xd9-\xde\xe0-\xf9][\x31-\x7e\x81-\xfe]|[\x80-\xff]/g;
const INVALID = '\ufffd';

/** The field values in Unicode's order. The first of each list is the filler, which stands for no letter. */
const INITIALS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20];
const VOWELS = [2, 3, 4, 5, 6, 7, 10, 11, 12, 13, 14, 15, 18, 19, 20, 21, 22, 23, 26, 27, 28, 29];
const FINALS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29];

const LONE_INITIALS = '\u3000ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ';
const LONE_FINALS = '\u3000ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ';
const FIRST_LONE_VOWEL = 0x314f;
const FIRST_SYLLABLE = 0xac00;
const ROW_LENGTH = 94;

/** Bytes come one per character. `decodeKsx` decodes one KS X 1001 character in its EUC form. */
export function decodeJohab(latin1: string, decodeKsx: (latin1: string) => string): string {
  return latin1.replace(CHARACTER, (pair) => {
    if (pair.length < 2) return INVALID;
    const lead = pair.charCodeAt(0);
    const trail = pair.charCodeAt(1);
    if (lead <= 0xd3) return hangul((lead << 8) | trail);
    if (trail > 0x7e && trail < 0x91) return INVALID;
    const firstRow = lead < 0xe0 ? 2 * (lead - 0xd9) + 0xa1 : 2 * (lead - 0xe0) + 0xca;
    const cell = trail - (trail <= 0x7e ? 0x31 : 0x43);
    const decoded = decodeKsx(
      String.fromCharCode(firstRow + Math.floor(cell / ROW_LENGTH), 0xa1 + (cell % ROW_LENGTH)),
    );
    return decoded.length === 1 ? decoded : INVALID;
  });
}

function hangul(code: number): string {
  const initial = INITIALS.indexOf((code >> 10) & 31);
  const vowel = VOWELS.indexOf((code >> 5) & 31);
  const final = FINALS.indexOf(code & 31);
  if (initial < 0 || vowel < 0 || final < 0) return INVALID;
  if (initial > 0 && vowel > 0)
    return String.fromCharCode(FIRST_SYLLABLE + ((initial - 1) * 21 + vowel - 1) * 28 + final);
  if (vowel > 0) return final === 0 ? String.fromCharCode(FIRST_LONE_VOWEL + vowel - 1) : INVALID;
  if (initial > 0) return final === 0 ? LONE_INITIALS[initial]! : INVALID;
  return LONE_FINALS[final]!;
}
