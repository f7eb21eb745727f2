/** Builds data/builtin.baseline, and the list of its sources, from folders of benign files. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sourceOfFile } from '../src/baselines.js';
import { readBaseline } from '../src/rarity/baseline.js';
import { writeBaseline } from '../src/rarity/baseline-writer.js';
import { labelled } from '../src/rarity/sources.js';
import { foldersGiven, readCollections } from './collection.js';

interface ManifestEntry {
  readonly source: string;
  readonly repo?: string;
  readonly package?: string;
}

const folders = foldersGiven('baseline');
const files = readCollections(folders);
const bytes = writeBaseline(
  files.map(({ source, bytes }) => labelled(sourceOfFile(bytes), source)),
  { countsOnly: true },
);

/** A manifest.json beside a folder says which repository or package each source is. */
const entries = folders
  .map((folder) => join(folder, '..', 'manifest.json'))
  .flatMap((path) => (existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as ManifestEntry[]) : []));
const lines = [...new Set(files.map(({ source }) => source))].sort().map((source) => {
  const origins = entries
    .filter((entry) => entry.source === source)
    .map((entry) => entry.package ?? `github:${entry.repo}`);
  return [source, ...new Set(origins)].join(' ');
});

writeFileSync(new URL('../data/builtin.baseline', import.meta.url), bytes);
writeFileSync(new URL('../data/sources.txt', import.meta.url), `${lines.join('\n')}\n`);
console.log(`${files.length} files, ${readBaseline(bytes).sources} unrelated sources, ${bytes.length} bytes`);
