/** Turns what a group shares into the facts that a rule may use. */
import { candidatesOf } from '../signature/candidates.js';
import { piecesOf } from '../signature/pieces.js';
import { type Fact, MOST_PATTERNS } from '../signature/signature.js';
import { isEnoughAlone } from './member.js';
import type { Share, Spelling } from './shared.js';

export interface HeldFact extends Fact {
  /** The members whose own bytes one of the spellings was cut from. */
  readonly holders: ReadonlySet<number>;
  readonly mayFireAlone: boolean;
}

/** For one alternation: YARA limits how often a regular expression may branch. */
const MOST_SPELLINGS = 6;
const MOST_PIECES = 18;

/** The most widely held first. No spelling occurs in two of them, since YARA-X warns of duplicate patterns. */
export function factsOf(shares: readonly Share[]): HeldFact[] {
  const taken = new Set<string>();
  const facts = shares.flatMap(({ evidence, spellings }) => {
    const { kind, origin, value, role } = evidence;
    const needed = fewestSpellings(spellings.filter(({ id }) => !taken.has(id)));
    for (const { id } of needed) taken.add(id);
    return alternations(needed).flatMap((alternation): HeldFact[] => {
      // A stranger may hold any one of the spellings, so their chances add up.
      const chance = alternation.reduce((total, { bits }) => total + 2 ** -bits, 0);
      const bits = Math.floor(-10 * Math.log2(chance) + 1e-9) / 10;
      const patterns = alternation.flatMap((spelling) => spelling.patterns);
      if (candidatesOf([{ ...evidence, bits, pattern: patterns[0] }]).length === 0) return [];
      const holders = new Set(alternation.flatMap((spelling) => spelling.holders));
      const mayFireAlone = role === 'creatim' || (isEnoughAlone(kind) && role !== 'filler');
      return [{ kind, origin, value, bits, spellings: patterns, holders, mayFireAlone }];
    });
  });
  return facts.sort((a, b) => b.holders.size - a.holders.size || b.bits - a.bits);
}

/** A member with two spellings of a fact, as a root has, needs only one of them. */
function fewestSpellings(spellings: Spelling[]): Spelling[] {
  const reached = new Set<number>();
  return spellings
    .sort((a, b) => b.holders.length - a.holders.length || b.bits - a.bits)
    .filter(({ holders }) => {
      const before = reached.size;
      for (const holder of holders) reached.add(holder);
      return reached.size > before;
    });
}

/** Spellings that do not fit in one pattern go on in another. */
function alternations(spellings: readonly Spelling[]): Spelling[][] {
  const all: Spelling[][] = [];
  let pieces = Infinity;
  for (const spelling of spellings) {
    const { length } = piecesOf(spelling.patterns[0]!);
    if (pieces + length > MOST_PIECES || all.at(-1)!.length === MOST_SPELLINGS) {
      if (all.length === MOST_PATTERNS) break;
      all.push([]);
      pieces = 0;
    }
    all.at(-1)!.push(spelling);
    pieces += length;
  }
  return all;
}
