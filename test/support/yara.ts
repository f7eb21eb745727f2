import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { loadYaraX } from '../../cli/yara-x.js';
import { scratch } from './cli.js';
import { hasTool } from './tools.js';

const compile = await loadYaraX();
const hasYara = hasTool('yara');

/** The names of the rules that real YARA-X matches on each sample. Any warning fails the test. */
export function yaraX(source, ...samples) {
  const rules = compile(source);
  try {
    expect(rules.warnings, source).toEqual([]);
    return samples.map((bytes) => rules.scan(bytes).map(({ rule }) => rule));
  } finally {
    rules.free();
  }
}

/** The same, from the `yara` command. */
function yara(source, ...samples) {
  const folder = scratch({
    'rules.yar': source,
    ...Object.fromEntries(samples.map((bytes, at) => [`in/${at}`, bytes])),
  });
  const run = spawnSync('yara', ['--fail-on-warnings', join(folder, 'rules.yar'), join(folder, 'in')], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  expect(run.stderr).toBe('');
  const hits = samples.map(() => []);
  for (const [, rule, at] of run.stdout.matchAll(/^(\w+) .*\/(\d+)$/gm)) hits[Number(at)].push(rule);
  return hits;
}

/** From YARA-X, having checked that `yara` agrees where it is installed. */
export function matches(source, ...samples) {
  const hits = yaraX(source, ...samples);
  if (hasYara) expect(yara(source, ...samples)).toEqual(hits);
  return hits;
}

export const sourceOf = ({ rules }) => rules.map(({ text }) => text).join('\n');
