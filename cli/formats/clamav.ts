import { CLAMAV_START, clamavComment, clamavSection } from '../../src/export/clamav.js';
import type { Format } from './format.js';

export function createFormat(): Format {
  return {
    start: CLAMAV_START,
    entry: ({ file, rules, withheld }) => clamavSection(rules, [file], withheld),
    error: ({ file, error }) => clamavComment(`Not read (${error.code}): ${file.path}`),
    isOncePerSample: true,
  };
}
