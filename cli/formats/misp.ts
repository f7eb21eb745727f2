import { MISP_SEPARATOR, mispEnd, mispFiles, mispRules, mispStart } from '../../src/export/misp.js';
import type { Format, FormatSettings } from './format.js';

export function createFormat({ date }: FormatSettings): Format {
  return {
    start: mispStart(date),
    entry: ({ file, findings, rules }) =>
      [mispFiles([{ ...file, findings }], date), mispRules(rules, [file], date)].filter(Boolean).join(MISP_SEPARATOR),
    separator: MISP_SEPARATOR,
    end: mispEnd,
    isOncePerSample: true,
  };
}
