import { summaryOf } from '../../src/export/summary.js';
import type { Format, FormatSettings } from './format.js';
import { createFormat as createLines } from './ndjson.js';

export function createFormat({ date }: FormatSettings): Format {
  const { entry: line, error } = createLines();
  return { entry: (report, bytes) => line(summaryOf(report, bytes, date)), summary: line, error };
}
