import { analyze } from '../../src/index.js';

export const latin1 = (text) => Buffer.from(text, 'latin1');

export const rtf = (body) => latin1(`{\\rtf1\\ansi\\ansicpg1252\\deff0{\\fonttbl{\\f0\\fcharset0 Arial;}}${body}}`);

/** Distinct numbers that look like Word's, the same for the same seed. */
export function rsidsFrom(seed, count) {
  return Array.from({ length: count }, (_, at) => 2_000_000 + (((seed * 100_003 + at) * 7_919_003) % 14_000_029));
}

/** A document as Word saves it; the first RSID is the root. */
export function wordDocument({ rsids = rsidsFrom(1, 6), info = '', body = 'Text.' } = {}) {
  const table = rsids.toSorted((a, b) => a - b).map((rsid) => `\\rsid${rsid}`);
  return rtf(
    `{\\*\\rsidtbl ${table.join('')}}{\\info${info}}\\rsidroot${rsids[0]}\r\n\\pard{\\insrsid${rsids.at(-1)} ${body}\\par}`,
  );
}

export function objectGroup(
  bytes,
  { words = '\\objemb\\objw1140\\objh810', declared = 'Package', hex = bytes.toString('hex') } = {},
) {
  return `{\\object${words}{\\*\\objclass ${declared}}{\\*\\objdata ${hex}}{\\result Icon}}`;
}

/** A report that does not depend on the built-in baseline or on the day. */
export const report = (bytes, options = {}) =>
  analyze(bytes, { builtinBaseline: false, date: new Date(0), ...options });

export const findingIds = ({ findings }) => findings.map(({ id }) => id);

export const idsAboveInfo = ({ findings }) =>
  findings.filter(({ severity }) => severity !== 'info').map(({ id }) => id);
