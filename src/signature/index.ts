import { chancesByCount, jointBits } from '../rarity/chance.js';
import { type Candidate, strongestFirst } from './candidates.js';
import { chooseLoose } from './loose.js';
import { assemble, BOUNDS, type Choice, type Fact, MOST_PATTERNS, type Signature, type Tier } from './signature.js';
import { chooseStrict } from './strict.js';

const CHOOSERS = { strict: chooseStrict, loose: chooseLoose };

export interface SignatureOptions {
  readonly headerOffset: number;
  /** Replaces the computed condition with "this many of them". */
  readonly threshold?: number;
}

/** Undefined where the evidence cannot meet the tier's bound. */
export function buildSignature(
  tier: Tier,
  candidates: readonly Candidate[],
  options: SignatureOptions,
): Signature | undefined {
  const choices = CHOOSERS[tier](candidates).map((choice) => ({ ...choice, items: choice.items.map(factOf) }));
  if (choices.length === 0) return undefined;
  const { threshold, headerOffset } = options;
  return assemble(threshold === undefined ? choices : [withThreshold(choices, threshold)], [headerOffset]);
}

/** A count above the number of patterns would miss the sample itself, so it means all of them. */
export function withThreshold(choices: readonly Choice<Fact>[], threshold: number): Choice<Fact> {
  const items = [...new Set(choices.flatMap((choice) => choice.items))];
  const count = Math.max(1, Math.min(Math.floor(threshold), items.length));
  return { count, items, chance: chancesByCount(items)[count]! };
}

export function whyNoSignature(tier: Tier, candidates: readonly Candidate[]): string {
  if (candidates.length === 0) return 'nothing in the file is rare';
  const bits = jointBits(strongestFirst(candidates).slice(0, MOST_PATTERNS));
  const needed = Math.ceil(-Math.log2(BOUNDS[tier]));
  return `the evidence is too weak: about ${Math.min(Math.floor(bits), needed - 1)} bits, and a ${tier} rule needs ${needed}`;
}

export function factOf({ kind, origin, value, bits, pattern }: Candidate): Fact {
  return { kind, origin, value, bits, spellings: [pattern] };
}
