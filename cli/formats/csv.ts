import { CSV_HEADER, csvError, csvReport } from '../../src/export/csv.js';
import type { Format } from './format.js';

export function createFormat(): Format {
  return { start: CSV_HEADER, entry: csvReport, error: csvError };
}
