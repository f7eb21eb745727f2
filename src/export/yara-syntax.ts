import { shapeOf } from '../patterns/literal.js';
import { type Dialect, hasAnyByte, regexOf } from '../patterns/shape.js';
import type { Spelling } from '../patterns/spelling.js';
import { type Condition, countingOnlyPatterns, isBare, leavesOf } from '../signature/condition.js';

const YARA: Dialect = { literal: (bytes) => bytes.replace(/[\\/.+*?()|[\]{}^$]|[^ -~]/g, escapeByte) };

function escapeByte(character: string): string {
  const code = character.charCodeAt(0);
  return code >= 0x20 && code < 0x7f ? `\\${character}` : `\\x${code.toString(16).padStart(2, '0')}`;
}

const NEEDS_ESCAPE = /["\\]|[^ -~]/;

/** Bytes, one per character, as they stand between YARA's quotes. */
export function escapeBytes(latin1: string): string {
  return NEEDS_ESCAPE.test(latin1) ? latin1.replace(/["\\]|[^ -~]/g, escapeByte) : latin1;
}

/** Any text, as UTF-8 between YARA's quotes. It is one line of ASCII, so it is safe in a `//` comment too. */
export function escapeText(text: string): string {
  return escapeBytes(/[^ -~]/.test(text) ? Buffer.from(text).toString('latin1') : text);
}

/** A quoted string where that will do, else a regular expression. */
export function patternDefinition(spellings: readonly Spelling[], mayBeQuoted = true): string {
  const shapes = spellings.map(shapeOf);
  const [[first, second]] = shapes as [(typeof shapes)[number]];
  const modifier = spellings[0]!.ignoresCase ? ' nocase' : '';
  const regexes = new Set(shapes.map((shape) => regexOf(shape, YARA)));
  if (mayBeQuoted && regexes.size === 1 && typeof first === 'string' && second === undefined)
    return `"${escapeBytes(first)}"${modifier}`;
  return `/${[...regexes].join('|')}/${shapes.some(hasAnyByte) ? 's' : ''}${modifier}`;
}

export interface NamedPattern {
  readonly id: string;
  readonly kind: string;
  readonly isRepeated?: boolean;
}

/** In brackets where it has an `or`, so that it can follow an `and`. */
export function conditionText(condition: Condition, patterns: readonly NamedPattern[]): string {
  const tree = countingOnlyPatterns(condition);
  const leaves = leavesOf(tree);
  const isRepeated = (at: number): boolean => leaves.indexOf(at) !== leaves.lastIndexOf(at);
  // YARA-X warns of a wildcard that covers a pattern which is also named elsewhere.
  const named = patterns.map(({ id, kind }, at) => ({ id, kind, isRepeated: isRepeated(at) }));
  return termOf(tree, named, true);
}

function termOf(condition: Condition, patterns: readonly NamedPattern[], isInsideAll: boolean): string {
  if (!('of' in condition)) {
    const { id } = patterns[condition.pattern]!;
    return isBare(condition) ? id : `#${id.slice(1)} >= ${(condition as { times: number }).times}`;
  }
  const { atLeast, of } = condition;
  const bare = of.filter(isBare).map(({ pattern }) => pattern);
  if (bare.length === of.length && new Set(bare).size === bare.length) return setText(atLeast, bare, patterns);
  const isAll = atLeast > 1;
  const distinct = [...new Set(bare)];
  const terms = [
    ...(distinct.length > 0 ? [setText(isAll ? distinct.length : 1, distinct, patterns)] : []),
    ...of.filter((part) => !isBare(part)).map((part) => termOf(part, patterns, isAll)),
  ];
  // `and` binds tighter than `or`, but brackets spare a reader from knowing that.
  return terms.length > 1 && isAll !== isInsideAll
    ? `(${terms.join(isAll ? ' and ' : ' or ')})`
    : terms.join(isAll ? ' and ' : ' or ');
}

function setText(count: number, indexes: readonly number[], patterns: readonly NamedPattern[]): string {
  if (indexes.length === 1) return patterns[indexes[0]!]!.id;
  const quantifier = quantifierOf(count, indexes.length);
  if (indexes.length === patterns.length && !patterns.some(({ isRepeated }) => isRepeated))
    return `${quantifier} of them`;
  const [inside, outside] = [
    indexes.map((index) => patterns[index]!),
    patterns.filter((_, index) => !indexes.includes(index)),
  ];
  const names = inside.map(({ id, kind }) => {
    const isWholeKind =
      !outside.some((other) => other.kind === kind) &&
      !inside.some((other) => other.kind === kind && other.isRepeated) &&
      inside.some((other) => other.kind === kind && other.id !== id);
    return isWholeKind ? id.replace(/\d+$/, '*') : id;
  });
  return `${quantifier} of (${[...new Set(names)].join(', ')})`;
}

export function quantifierOf(count: number, total: number): string {
  return count === 1 ? 'any' : count === total ? 'all' : String(count);
}

/** YARA allows 128 characters; this leaves room for a hash and a tier. */
const LONGEST_NAME = 100;

/** Any text as the start of a rule's name. */
export function ruleIdentifier(name: string): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\W+/g, '_').slice(0, LONGEST_NAME);
  return /^[A-Za-z_]/.test(plain) ? plain : `_${plain}`;
}
