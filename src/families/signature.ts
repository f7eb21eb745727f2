import { withThreshold } from '../signature/index.js';
import { assemble, MOST_PATTERNS, type Signature } from '../signature/signature.js';
import { chooseClauses, countHeld } from './clauses.js';
import { factsOf } from './facts.js';
import type { Member } from './member.js';
import type { Share } from './shared.js';

export type Signed =
  | {
      readonly signature: Signature;
      /** For each RTF member, the indexes of the signature's facts that it is known to hold. */
      readonly held: readonly (readonly number[])[];
    }
  | { readonly signature?: undefined; readonly reason: string };

/** A signature that every RTF member meets, or why there is none. A threshold that would miss a member is lowered. */
export function familySignature(members: readonly Member[], shares: readonly Share[], threshold?: number): Signed {
  const wanted = [...members.keys()].filter((index) => members[index]!.format === 'rtf');
  if (wanted.length === 0) return { reason: 'no member is an RTF file' };
  const facts = factsOf(shares);
  const clauses = chooseClauses(facts, wanted);
  if (!clauses) {
    const spelt = new Set(facts.flatMap(({ holders }) => [...holders]));
    const bare = wanted.find((index) => !spelt.has(index));
    return bare === undefined
      ? { reason: `no ${MOST_PATTERNS} patterns match every member within the bound of a loose rule` }
      : { reason: `no pattern fits what the member ${members[bare]!.sha256} shares with the others` };
  }

  const items = [...new Set(clauses.flatMap((clause) => clause.items))];
  const fewest = wanted.reduce((least, member) => Math.min(least, countHeld(items, member)), Infinity);
  const signature = assemble(
    threshold === undefined ? clauses : [withThreshold(clauses, Math.min(threshold, fewest))],
    wanted.map((index) => members[index]!.headerOffset),
  );
  return {
    signature: {
      ...signature,
      facts: items.map(({ kind, origin, value, bits, spellings }) => ({ kind, origin, value, bits, spellings })),
    },
    held: wanted.map((member) => [...items.keys()].filter((index) => items[index]!.holders.has(member))),
  };
}
