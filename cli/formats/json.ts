import { toJson } from '../../src/export/json.js';
import type { JsonFormat } from './format.js';

export function createFormat(): JsonFormat {
  const element = (report: unknown): string => toJson([report], 2).slice('[\n'.length, -'\n]'.length);
  return { start: '[\n', entry: element, error: element, separator: ',\n', end: () => '\n]\n' };
}
