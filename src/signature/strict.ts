import { bestPhrases, type Candidate, fewOfEachKind, smallestCount, spread, strongestFirst } from './candidates.js';
import { BOUNDS, type Choice, MOST_PATTERNS } from './signature.js';

/** A small edit costs a few patterns; another document from the same template lacks many more. */
const SHARE_NEEDED = 0.8;

const PLACES = { rsids: 10, phrases: 8, ofEachOtherKind: 2 };

/** One clause: most of the rarest facts, of every kind. */
export function chooseStrict(candidates: readonly Candidate[]): Choice<Candidate>[] {
  const rsids = candidates.filter(({ kind }) => kind === 'rsid');
  const others = strongestFirst(candidates.filter(({ kind }) => kind !== 'rsid' && kind !== 'text'));
  // The RSIDs of the text are this document's own; those only in the table may be its template's.
  const ofText = rsids.filter(({ role }) => role !== 'rsid' && role !== 'styrsid');
  const wanted = new Set([
    ...spread(ofText, PLACES.rsids),
    ...bestPhrases(candidates, ofText.length > 2 ? PLACES.phrases / 2 : PLACES.phrases),
    ...fewOfEachKind(others, 1),
    ...fewOfEachKind(others, PLACES.ofEachOtherKind),
    ...spread(rsids, PLACES.rsids),
    ...bestPhrases(candidates, MOST_PATTERNS),
    ...others.filter(({ kind }) => kind === 'excerpt'),
  ]);
  const items = [...wanted].slice(0, MOST_PATTERNS);
  const choice = smallestCount(items, 0.94 * BOUNDS.strict, Math.ceil(SHARE_NEEDED * items.length));
  return choice ? [choice] : [];
}
