/**
 * A fresh report as one line of JSON: the very text that `toJson` gives, sooner. Four in five pieces of evidence are
 * RSIDs that differ only in a few numbers, so the rest of their text is made once.
 */
import type { Evidence } from '../rarity/score.js';
import type { Report } from '../report.js';
import { toJson } from './json.js';

/** Inside a string its quotes would be escaped, so this can only be the report's own field. */
const NO_EVIDENCE = ',"evidence":[]';

export function reportJson(report: Report): string {
  const frame = toJson({ ...report, evidence: [] });
  const gap = frame.indexOf(NO_EVIDENCE) + NO_EVIDENCE.length - 1;
  return frame.slice(0, gap) + evidenceJson(report.evidence) + frame.slice(gap);
}

function evidenceJson(evidence: readonly Evidence[]): string {
  let json = '';
  for (let at = 0; at < evidence.length;) {
    if (at > 0) json += ',';
    const start = at;
    while (at < evidence.length && !isPlainRsid(evidence[at]!)) at++;
    json += at > start ? toJson(evidence.slice(start, at)).slice(1, -1) : rsidJson(evidence[at++]!);
  }
  return json;
}

/** Its value, role and pattern are letters and digits, which need no escape. */
function isPlainRsid({ kind, role, setting, fresh, pattern, variant }: Evidence): boolean {
  const hasMore = setting !== undefined || fresh !== undefined || variant !== undefined;
  return kind === 'rsid' && role !== 'rsidroot' && !hasMore && pattern?.next !== undefined;
}

let last: { readonly like: Evidence; readonly score: string } | undefined;

/** By the byte that follows the pattern. */
const endings: string[] = [];

function rsidJson(piece: Evidence): string {
  const { origin, value, role, offset, length, bits, reason, common } = piece;
  const { text, next } = piece.pattern!;
  if (last?.like.bits !== bits || last.like.reason !== reason || last.like.common !== common) {
    last = { like: piece, score: `,${toJson({ bits, reason, common }).slice(1, -1)},"pattern":{"text":"` };
  }
  const ending = (endings[next!.charCodeAt(0)] ??= `","next":${toJson(next)}}}`);
  const opening = `{"kind":"rsid","origin":"${origin}","value":"${value}","role":"${role}"`;
  return `${opening},"offset":${offset},"length":${length}${last.score}${text}${ending}`;
}
