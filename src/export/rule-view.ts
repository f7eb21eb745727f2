/** What a template sees. Every string is already escaped for YARA. Its fields are public: see docs/templates.md. */
import { packageVersion } from '../package-files.js';
import { defang } from '../printable.js';
import type { Clause, Fact, Signature, Tier } from '../signature/signature.js';
import { escapeBytes, escapeText, patternDefinition } from './yara-syntax.js';

export interface PatternView {
  readonly id: string;
  readonly definition: string;
  readonly text: string;
  readonly kind: string;
  readonly origin: string;
  readonly value: string;
  readonly bits: number;
}

export interface RuleView {
  readonly name: string;
  readonly tier: Tier;
  readonly description: string;
  readonly author: string;
  readonly date: string;
  readonly hashes: readonly string[];
  readonly score: number;
  readonly generatedBy: string;
  readonly chance: string;
  readonly patterns: readonly PatternView[];
  readonly header: string;
  readonly condition: string;
  /** For a rule of plain strings under one quantifier. */
  readonly plain: { readonly strings: readonly string[]; readonly quantifier: string };
}

export interface RuleFacts {
  readonly name: string;
  readonly tier: Tier;
  readonly signature: Signature;
  /** The SHA-256 of each sample. */
  readonly hashes: readonly string[];
  readonly date: Date;
  readonly description?: string;
}

const ABOUT = { author: 'author or template', builder: 'kit', content: 'content' };

/** On the YARA Style Guide's scale, 60 to 79 is suspicious and 80 up a direct match. */
const SCORES: Readonly<Record<Tier, number>> = { strict: 80, loose: 60 };

/** The least that a string must be worth to fire under `any of them`: about one RSID. */
const FEWEST_BITS_ALONE = 17;

const LONGEST_VALUE = 60;

export function ruleView({ name, tier, signature, hashes, date, description }: RuleFacts): RuleView {
  const patterns = patternViews(signature.facts);
  const clauses = signature.clauses.map((clause) => clauseText(clause, patterns));
  return {
    name,
    tier,
    description: escapeText(description ?? describe(tier, signature)),
    author: 'rtfsig',
    date: date.toISOString().slice(0, 10),
    hashes,
    score: SCORES[tier],
    generatedBy: `rtfsig version ${packageVersion()}`,
    chance: signature.chance.toExponential(1),
    patterns,
    header: anyOf(signature.headerOffsets.map((offset) => `uint32be(${offset}) == 0x7b5c7274`)),
    condition: anyOf(clauses),
    get plain() {
      return plainView(tier, signature);
    },
  };
}

/** A kit may be in many hands, so a rule claims an author only from an author's evidence. */
function describe(tier: Tier, { facts }: Signature): string {
  if (tier === 'strict') return 'Detects this RTF document, or a copy with small edits';
  const shared = Object.entries(ABOUT).filter(([origin]) => facts.some((fact) => fact.origin === origin));
  return `Detects RTF documents with the same ${shared.map(([, about]) => about).join(', or the same ')}`;
}

function patternViews(facts: readonly Fact[]): PatternView[] {
  const counts = new Map<string, number>();
  return facts.map(({ kind, origin, value, bits, spellings }) => {
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    const shown = kind === 'link' || kind === 'moniker' ? defang(value) : value;
    return {
      id: `$${kind.replace('-', '_')}_${counts.get(kind)}`,
      definition: patternDefinition(spellings),
      text: escapeBytes(spellings[0]!.text + (spellings[0]!.next ?? '')),
      kind,
      origin,
      value: escapeText(shown.length > LONGEST_VALUE ? `${shown.slice(0, LONGEST_VALUE)}...` : shown),
      bits,
    };
  });
}

function clauseText({ count, of }: Clause, patterns: readonly PatternView[]): string {
  if (of.length === 1) return patterns[of[0]!]!.id;
  const quantifier = quantifierOf(count, of.length);
  if (of.length === patterns.length) return `${quantifier} of them`;
  const [inside, outside] = [of.map((index) => patterns[index]!), patterns.filter((_, index) => !of.includes(index))];
  const names = inside.map(({ id, kind }) => {
    const isWholeKind =
      !outside.some((other) => other.kind === kind) && inside.some((other) => other.kind === kind && other.id !== id);
    return isWholeKind ? id.replace(/\d+$/, '*') : id;
  });
  return `${quantifier} of (${[...new Set(names)].join(', ')})`;
}

function quantifierOf(count: number, total: number): string {
  return count === 1 ? 'any' : count === total ? 'all' : String(count);
}

function anyOf(terms: readonly string[]): string {
  return terms.length > 1 ? `(${terms.join(' or ')})` : terms[0]!;
}

function plainView(tier: Tier, { facts, clauses }: Signature): RuleView['plain'] {
  const strong = facts.filter(({ bits }) => bits >= FEWEST_BITS_ALONE);
  const isAny = tier === 'loose' && strong.length > 0;
  const chosen = isAny ? strong : facts;
  const strings = new Set(
    chosen.flatMap(({ spellings }) => spellings.map(({ text, next = '' }) => escapeBytes(text + next))),
  );
  const count = isAny ? 1 : Math.min(...clauses.map((clause) => clause.count));
  return { strings: [...strings], quantifier: quantifierOf(count, strings.size) };
}
