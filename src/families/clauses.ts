/**
 * Chooses the clauses of a family's rule. A family is often a chain, with nothing that all its members share:
 *
 *     A holds r1 r2        B holds r1 r2 r3 r4        C holds r3 r4 and a name        D holds the name
 *
 * So the rule is a cover. The member with the fewest facts gets the smallest clause that is rare enough, made of the
 * facts that most others hold too: `name` for D and C, then `all of (r1, r2)` for A and B. Places and chance that are
 * left over then widen the clauses, so that the rule finds the next member too: `name or 2 of (r1, r2, r3, r4)`.
 */
import { chancesByCount, jointBits } from '../rarity/chance.js';
import { fewOfEachKind } from '../signature/candidates.js';
import { BOUNDS, type Choice, MOST_PATTERNS } from '../signature/signature.js';
import type { HeldFact } from './facts.js';

export type Clause = Choice<HeldFact>;

/** Leaves the bound some room, since its estimate is shown to two digits. */
const BUDGET = 0.94 * BOUNDS.loose;

/** What one clause may spend where it has the choice. A second, thriftier try takes no single facts near the bound. */
const ALLOWANCES = [BUDGET / 10, BUDGET / 1000];

/** How many facts are tried for the places left over. */
const MOST_TRIED = 2 * MOST_PATTERNS;
const MOST_OF_A_KIND = 3;

/** A stranger may quote a paragraph, whatever their bits. */
const FEWEST_WITH_PHRASES = 10;

/** Clauses of which each of the members meets one, or undefined where the limits allow none. */
export function chooseClauses(facts: readonly HeldFact[], members: readonly number[]): Clause[] | undefined {
  const factsOf = new Map(members.map((member): [number, HeldFact[]] => [member, []]));
  for (const fact of facts) for (const holder of fact.holders) factsOf.get(holder)?.push(fact);
  for (const allowance of ALLOWANCES) {
    const clauses = cover(factsOf, allowance);
    if (clauses) return widen(clauses, facts);
  }
  return undefined;
}

export function countHeld(items: readonly HeldFact[], member: number): number {
  return items.reduce((count, { holders }) => count + Number(holders.has(member)), 0);
}

function cover(factsOf: ReadonlyMap<number, readonly HeldFact[]>, allowance: number): Clause[] | undefined {
  let clauses: Clause[] = [];
  let missed = [...factsOf.keys()].sort((a, b) => factsOf.get(a)!.length - factsOf.get(b)!.length);
  while (missed.length > 0) {
    const items = smallestRareSet(factsOf.get(missed[0]!)!, missed, factsIn(clauses), allowance);
    if (items.length === 0) return undefined;
    // Half of the budget is kept for the members still to come.
    const merged = withItems(clauses, items.length, items);
    clauses = chanceOf(merged) < BUDGET / 2 ? merged : [...clauses, clauseOf(items.length, items)];
    if (!isWithinLimits(clauses)) return undefined;
    missed = missed.filter((member) => !clauses.some((clause) => countHeld(clause.items, member) >= clause.count));
  }
  return clauses;
}

/** Some of one member's facts, rare enough together if any are, and held by as many of the missed as may be. */
function smallestRareSet(
  own: readonly HeldFact[],
  missed: readonly number[],
  used: ReadonlySet<HeldFact>,
  allowance: number,
): HeldFact[] {
  const isRare = (items: readonly HeldFact[]): boolean =>
    2 ** -jointBits(items) < allowance && items.every((fact) => items.length >= fewestWith(fact));
  const left = new Set(own);
  let items: HeldFact[] = [];
  let reached = new Set(missed);
  while (left.size > 0 && items.length < MOST_PATTERNS && !isRare(items)) {
    let best = { fact: own[0]!, worth: -1, holders: [0] };
    for (const fact of left) {
      const holders = [...fact.holders].filter((holder) => reached.has(holder));
      // A fact that the rule already has takes no new place.
      const worth = holders.length * (used.has(fact) ? 2 : 1) + fact.bits / 100;
      if (worth > best.worth) best = { fact, worth, holders };
    }
    left.delete(best.fact);
    items.push(best.fact);
    reached = new Set(best.holders);
  }
  for (const fact of items.toSorted((a, b) => a.bits - b.bits)) {
    const others = items.filter((item) => item !== fact);
    if (isRare(others)) items = others;
  }
  return items;
}

function widen(covering: Clause[], facts: readonly HeldFact[]): Clause[] {
  let clauses = covering;
  const strong = facts.filter(({ mayFireAlone, bits }) => mayFireAlone && 2 ** -bits < BUDGET);
  const singles = new Set(fewOfEachKind(strong, MOST_OF_A_KIND));
  // A long table of one kind must not take every place.
  for (const fact of [...new Set([...singles, ...fewOfEachKind(facts, MOST_OF_A_KIND), ...facts])].slice(
    0,
    MOST_TRIED,
  )) {
    const used = factsIn(clauses);
    if (used.size === MOST_PATTERNS) break;
    if (used.has(fact)) continue;
    const fewest = Math.max(2, fewestWith(fact));
    const several = clauses.map(({ count }) => count).filter((count) => count >= fewest);
    const counts = [...(singles.has(fact) ? [1] : []), several.length > 0 ? Math.min(...several) : fewest];
    for (const count of counts) {
      const wider = withItems(clauses, count, [fact]);
      if (!isWithinLimits(wider)) continue;
      clauses = wider;
      break;
    }
  }
  return clauses.filter(({ count, items }) => items.length >= count).sort((a, b) => a.count - b.count);
}

/** The smallest count of a clause that the fact should be in. */
function fewestWith({ kind, mayFireAlone }: HeldFact): number {
  return mayFireAlone ? 1 : kind === 'text' ? FEWEST_WITH_PHRASES : 2;
}

/** Adds the items to the clause with that count, which whoever met it before still meets. */
function withItems(clauses: readonly Clause[], count: number, items: readonly HeldFact[]): Clause[] {
  const at = clauses.findIndex((clause) => clause.count === count);
  if (at < 0) return [...clauses, clauseOf(count, items)];
  return clauses.with(at, clauseOf(count, [...new Set([...clauses[at]!.items, ...items])]));
}

function clauseOf(count: number, items: readonly HeldFact[]): Clause {
  return { count, items, chance: chancesByCount(items)[count] ?? 0 };
}

function isWithinLimits(clauses: readonly Clause[]): boolean {
  return chanceOf(clauses) < BUDGET && Math.max(clauses.length, factsIn(clauses).size) <= MOST_PATTERNS;
}

function chanceOf(clauses: readonly Clause[]): number {
  return clauses.reduce((total, { chance }) => total + chance, 0);
}

function factsIn(clauses: readonly Clause[]): Set<HeldFact> {
  const facts = new Set<HeldFact>();
  for (const { items } of clauses) for (const item of items) facts.add(item);
  return facts;
}
