import { readDocument } from '../../src/document/read.js';
import { documentToText } from '../../src/document/text.js';
import type { Arguments } from '../arguments.js';
import { readOneFile } from '../one-file.js';
import { writeOutput } from '../output-file.js';
import { EXIT } from '../status.js';

export async function run(args: Arguments): Promise<number> {
  const { bytes, location } = await readOneFile(args);
  writeOutput(args.text('output') ?? '-', documentToText(readDocument(bytes)), { inputs: [location] });
  return EXIT.done;
}
