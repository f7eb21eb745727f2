import { toJson } from '../../src/export/json.js';
import { reportJson } from '../../src/export/report-json.js';
import type { JsonFormat } from './format.js';

export function createFormat(): JsonFormat {
  const line = (record: unknown): string => `${toJson(record)}\n`;
  return { entry: (report) => `${reportJson(report)}\n`, record: line, error: line };
}
