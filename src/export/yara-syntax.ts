import type { Pattern } from '../artifacts/pattern.js';
import { edgeOf, LONGEST_BREAK, piecesOf } from '../signature/pieces.js';

const EDGES = { digit: '[^0-9]', letter: '[^A-Za-z]' };
const LINE_BREAK = `[\\r\\n]{0,${LONGEST_BREAK}}`;

function escapeByte(character: string): string {
  const code = character.charCodeAt(0);
  return code >= 0x20 && code < 0x7f ? `\\${character}` : `\\x${code.toString(16).padStart(2, '0')}`;
}

/** Bytes, one per character, as they stand between YARA's quotes. */
export function escapeBytes(latin1: string): string {
  return /[^ -~]/.test(latin1) ? latin1.replace(/["\\]|[^ -~]/g, escapeByte) : latin1.replace(/["\\]/g, '\\$&');
}

/** Any text, as UTF-8 between YARA's quotes. It is one line of ASCII, so it is safe in a `//` comment too. */
export function escapeText(text: string): string {
  return escapeBytes(/[^ -~]/.test(text) ? Buffer.from(text).toString('latin1') : text);
}

/** A quoted string where that will do, else a regular expression. */
export function patternDefinition(spellings: readonly Pattern[]): string {
  const [only] = spellings;
  if (spellings.length === 1 && only!.next === undefined && piecesOf(only!).length === 1)
    return `"${escapeBytes(only!.text)}"`;
  return `/${[...new Set(spellings.map(regexOf))].join('|')}/`;
}

function regexOf(pattern: Pattern): string {
  const pieces = piecesOf(pattern).map((piece) => piece.replace(/[\\/.+*?()|[\]{}^$]|[^ -~]/g, escapeByte));
  const edge = edgeOf(pattern);
  return pieces.join(LINE_BREAK) + (edge ? EDGES[edge] : '');
}

/** YARA allows 128 characters; this leaves room for a hash and a tier. */
const LONGEST_NAME = 100;

/** Any text as the start of a rule's name. */
export function ruleIdentifier(name: string): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\W+/g, '_').slice(0, LONGEST_NAME);
  return /^[A-Za-z_]/.test(plain) ? plain : `_${plain}`;
}
