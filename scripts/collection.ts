import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { isRtf } from '../src/rtf/header.js';

export interface CollectedFile {
  /** The folder directly below the collection's. */
  readonly source: string;
  readonly path: string;
  readonly bytes: Buffer;
}

export function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

/** The RTF files of collections that have one folder per source. */
export function readCollections(folders: readonly string[]): CollectedFile[] {
  return folders.flatMap((folder) =>
    filesIn(folder)
      .sort()
      .map((path) => ({ source: relative(folder, path).split(sep)[0]!, path, bytes: readFileSync(path) }))
      .filter(({ bytes }) => isRtf(bytes)),
  );
}

/** The folders named on the command line; with none, prints the usage and ends. */
export function foldersGiven(script: string): string[] {
  const folders = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));
  if (folders.length > 0) return folders;
  console.error(`usage: npm run ${script} -- DIR...   (each DIR holds one folder per source)`);
  process.exit(2);
}
