import { type Baseline, builtinBaseline } from '../rarity/baseline.js';
import { RtfsigError } from '../errors.js';
import { entriesOf, type Family, familyOf, type FileEntry } from './family.js';
import { groupMembers } from './link.js';
import { type Member, memberOf } from './member.js';
import { distinctMembers } from './pile.js';
import { type Match, rankMembers } from './ranking.js';
import { checkReport } from './stored.js';

export type { Family, FileEntry, SharedEvidence } from './family.js';
export type { Descent } from './lineage.js';
export type { Match } from './ranking.js';

export interface FamilyOptions {
  /** Your own benign collections, beside the built-in one. */
  readonly baselines?: readonly Baseline[];
  /** Default true. */
  readonly builtinBaseline?: boolean;
  /** Also use the phrases in reports that were made with them. */
  readonly withContent?: boolean;
  /** Leave out the info group and other weak evidence. */
  readonly excludeRisky?: boolean;
  /** For a family, how many patterns its signature asks for; for a ranking, how many pieces a match must share. */
  readonly threshold?: number;
}

/**
 * Sorts reports into families. They may be fresh from `analyze` or parsed from storage, and are scored again. Error
 * reports are passed over; anything else that is not a report throws an `RtfsigError`.
 */
export function findFamilies(
  reports: Iterable<unknown>,
  options: FamilyOptions = {},
): { readonly families: readonly Family[]; readonly alone: readonly FileEntry[] } {
  const grouping = groupMembers(distinctMembers(membersOf(reports, options)));
  return {
    families: grouping.groups.map((group) => familyOf(group, grouping, options.threshold)),
    alone: grouping.alone.flatMap(entriesOf),
  };
}

/** The reports that share rare evidence with one, strongest first. They are read as `findFamilies` reads them. */
export function rankSimilar(report: unknown, collection: Iterable<unknown>, options: FamilyOptions = {}): Match[] {
  const [sought] = membersOf([report], options);
  if (!sought) throw new RtfsigError('bad-report', 'an error report holds nothing to search for');
  const members = distinctMembers(membersOf(collection, options));
  return rankMembers(sought, members, members.length, options.threshold);
}

function membersOf(reports: Iterable<unknown>, options: FamilyOptions): Member[] {
  const { baselines: own = [], builtinBaseline: usesBuiltin = true } = options;
  const scoring = { ...options, baselines: usesBuiltin ? [builtinBaseline(), ...own] : own };
  const members: Member[] = [];
  for (const record of reports) {
    const report = checkReport(record);
    if (report) members.push(memberOf(report, scoring));
  }
  return members;
}
