import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { SCRATCH } from './measure.js';

const PATIENCE_MS = 5000;

/** Prints each file's milliseconds. A file on which the library throws, or never answers, counts as done. */
const PROGRAM = `const fs = require('node:fs'), [library, list, first] = process.argv.slice(1), parse = require(library);
  let next;
  process.on('uncaughtException', () => next()).on('beforeExit', () => setImmediate(next));
  (async () => {
    for (const file of JSON.parse(fs.readFileSync(list)).slice(first)) {
      const start = performance.now();
      await new Promise((done) => parse.string(fs.readFileSync(file, 'latin1'), (next = done)));
      fs.appendFileSync(list + '.ms', performance.now() - start + '\\n');
    }
    process.exit();
  })();`;

/** The npm package `rtf-parser` loops for ever on some real files; those are counted, and their time is left out. */
export function timeRtfParser(files: readonly string[]): { seconds: number; hangs: number } {
  const list = join(SCRATCH, 'files.json');
  writeFileSync(list, JSON.stringify(files));
  writeFileSync(`${list}.ms`, '');
  const times = (): number[] => readFileSync(`${list}.ms`, 'utf8').split('\n').filter(Boolean).map(Number);
  const library = createRequire(import.meta.url).resolve('rtf-parser');
  let hangs = 0;
  for (let first = 0; first < files.length; first = times().length + hangs) {
    spawnSync(process.execPath, ['-e', PROGRAM, library, list, String(first)], {
      stdio: 'ignore',
      timeout: PATIENCE_MS,
      killSignal: 'SIGKILL',
    });
    if (times().length + hangs === first) hangs++;
  }
  return { seconds: times().reduce((total, ms) => total + ms, 0) / 1000, hangs };
}
