import { STIX_START, stixEnd, stixFiles, stixRules } from '../../src/export/stix.js';
import type { Format, FormatSettings } from './format.js';

export function createFormat({ date }: FormatSettings): Format {
  return {
    start: STIX_START,
    entry: ({ file, rules }) => stixFiles([file]) + stixRules(rules, [file], date),
    end: stixEnd,
    isOncePerSample: true,
  };
}
