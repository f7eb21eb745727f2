import { RtfsigError } from '../../src/errors.js';
import { readSources, writeBaseline } from '../../src/rarity/baseline-writer.js';
import type { Source } from '../../src/rarity/sources.js';
import type { Arguments } from '../arguments.js';
import { openOutput } from '../output-file.js';
import { readFile } from '../read-file.js';
import { causeOf, EXIT, usageError } from '../status.js';

export function run(args: Arguments): number {
  if (args.operands.length === 0) throw usageError('give the baselines to merge');
  const output = openOutput(args.text('output')!, { inputs: args.operands });
  output.write(writeBaseline(args.operands.flatMap(sourcesIn)));
  output.commit();
  return EXIT.done;
}

/** One bad part stops the merge: a baseline that silently lacks a share would let that share into rules. */
function sourcesIn(path: string): Source[] {
  try {
    return readSources(readFile(path, 2 ** 31));
  } catch (error) {
    throw new RtfsigError('bad-baseline', `${path}: ${causeOf(error)}`);
  }
}
