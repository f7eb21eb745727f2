import { asBuffer } from '../rtf/bytes.js';
import type { Visitor, WordHandler } from '../rtf/events.js';
import { DEFAULT_MAX_DEPTH, walk } from '../rtf/walker.js';
import { bookmarks } from './bookmarks.js';
import { header } from './header.js';
import { info } from './info.js';
import { links } from './links.js';
import { lists } from './lists.js';
import { objects } from './objects.js';
import { overflows } from './overflows.js';
import { people } from './people.js';
import { pictures } from './pictures.js';
import { properties } from './properties.js';
import { rawBytes } from './raw-bytes.js';
import { rsids } from './rsids.js';
import { type Artifact, type DestinationHandler, Scan, type ScanLimits, type ScanOptions } from './scan.js';
import { shapes } from './shapes.js';
import { structure } from './structure.js';
import { tables } from './tables.js';
import { text } from './text.js';
import { inventedWords, noteLongNumber } from './words.js';

/** A new artifact is one file and one line here. A word or a destination belongs to one artifact. */
const ARTIFACTS: readonly ((scan: Scan) => Artifact)[] = [
  header,
  rsids,
  info,
  properties,
  people,
  tables,
  lists,
  bookmarks,
  pictures,
  objects,
  links,
  overflows,
  shapes,
  inventedWords,
  text,
  rawBytes,
  structure,
];

export const DEFAULT_SCAN_LIMITS: ScanLimits = { maxDepth: DEFAULT_MAX_DEPTH, maxObjects: 1000, maxEvidence: 10_000 };

export type ScanResult = Pick<Scan, 'facts' | 'findings' | 'clues'>;

/** Feeds every artifact from one pass. The bytes must be RTF, as `isRtf` tells. */
export function scanArtifacts(bytes: Uint8Array, options: ScanOptions): ScanResult {
  const scan = new Scan(asBuffer(bytes), options);
  const artifacts = ARTIFACTS.map((artifact) => artifact(scan));
  const summary = walk(bytes, visitorFor(scan, artifacts), options.limits);
  for (const artifact of artifacts) artifact.finish?.(summary);
  scan.facts.regions.sort((a, b) => a.offset - b.offset);
  return scan;
}

function visitorFor(scan: Scan, artifacts: readonly Artifact[]): Visitor {
  const destinations = new Map<string, DestinationHandler>();
  const words: Record<string, WordHandler> = Object.create(null);
  for (const artifact of artifacts) {
    for (const names in artifact.destinations) {
      for (const name of namesIn(names)) destinations.set(name, artifact.destinations[names]!);
    }
    for (const names in artifact.words) for (const name of namesIn(names)) words[name] = artifact.words[names]!;
  }
  return {
    words,
    longNumber: (word) => noteLongNumber(scan, word),
    unknownWord: artifacts.find((artifact) => artifact.unknownWord)?.unknownWord,
    text: artifacts.find((artifact) => artifact.text)?.text,
    destinationStart: (destination) => destinations.get(destination.name)?.(destination),
    documentEnd: () => void (scan.isPastEnd = true),
  };
}

const splitKeys = new Map<string, readonly string[]>();

/** The keys are the same for every file, and a fresh string is slow to use as a property's name. */
function namesIn(key: string): readonly string[] {
  let names = splitKeys.get(key);
  if (!names) splitKeys.set(key, (names = key.split(' ')));
  return names;
}
