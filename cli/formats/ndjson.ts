import { toJson } from '../../src/export/json.js';
import type { JsonFormat } from './format.js';

export function createFormat(): JsonFormat {
  const line = (report: unknown): string => `${toJson(report)}\n`;
  return { entry: line, error: line };
}
