import type { ScanLimits } from '../../src/artifacts/scan.js';
import { sourceOfFile } from '../../src/baselines.js';
import type { Source } from '../../src/rarity/sources.js';
import type { Job } from '../batch/job.js';

export function createJob(limits: ScanLimits): Job<Source> {
  return { rtf: ({ bytes }) => sourceOfFile(bytes, limits) };
}
