import { defang } from '../../printable.js';
import type { Evidence } from '../../rarity/score.js';
import { asBuffer } from '../../rtf/bytes.js';
import type { Report } from '../report.js';
import { type Html, markup } from './markup.js';
import { badge, note } from './page.js';
import { counted, grouped, offsetText, shortened } from './wording.js';

const SHOWN = { atFirst: 10, ofEachKindAtFirst: 3, valueLength: 200, rawBytes: 120 };

/** Where the meter is full. */
const MOST_BITS = 48;

/** The strongest few of each kind are in view, so that a table of RSIDs does not bury the rest. */
export function evidenceTable({ evidence, rules }: Report, bytes: Uint8Array, most: number): Html {
  const counts = new Map<string, number>();
  const isAmongFirst = ({ kind }: Evidence): boolean =>
    counts.set(kind, (counts.get(kind) ?? 0) + 1).get(kind)! <= SHOWN.ofEachKindAtFirst;
  const first = evidence.length <= SHOWN.atFirst ? evidence : evidence.filter(isAmongFirst).slice(0, SHOWN.atFirst);
  const rest = evidence.filter((piece) => !first.includes(piece)).slice(0, most - first.length);
  const leftOut = evidence.length - first.length - rest.length;

  function row(piece: Evidence): Html {
    const { bits, kind, role, origin, value, reason, offset, length } = piece;
    const tiers = rules
      .filter(({ signature }) => signature.facts.some((fact) => fact.kind === kind && fact.value === value))
      .map(({ tier }) => badge(tier));
    const meter = Math.round(100 * Math.min(1, bits / MOST_BITS));
    return markup`
      <tr${piece.common && markup` class="common"`}>
        <td><span class="meter" style="--full:${meter}%">${bits.toFixed(1)}</span></td>
        <td>${kind}<div class="note">${origin}${role && role !== kind && `, ${shortened(role, 40)}`}</div></td>
        <td><bdi>${shortened(defang(value), SHOWN.valueLength)}</bdi> ${tiers}<div class="note">${reason}</div></td>
        <td><code class="raw">${rawText(bytes, piece)}</code>
        <div class="note">${counted(length, 'byte')} at ${offsetText(offset)}</div></td>
      </tr>`;
  }

  const table = (pieces: readonly Evidence[]): Html => markup`
    <table class="evidence">
      <thead><tr><th>Bits</th><th>Kind</th><th>Value, and the rules that use it</th><th>Raw bytes</th></tr></thead>
      <tbody>${pieces.map(row)}</tbody>
    </table>`;
  return markup`
    ${table(first)}
    ${rest.length > 0 && markup`<details class="fold"><summary>${grouped(rest.length)} more</summary>${table(rest)}</details>`}
    ${leftOut > 0 && note(`${grouped(leftOut)} weaker pieces are left out; --format json lists them all.`)}
    ${note('Each bit halves the chance that an unrelated RTF holds the same: 20 bits is one in a million. Addresses are defanged.')}`;
}

/** Bytes outside printable ASCII are marked, so that they cannot be taken for the file's own backslashes. */
function rawText(bytes: Uint8Array, { offset, length }: Evidence): Html {
  const raw = asBuffer(bytes).toString('latin1', offset, offset + Math.min(length, SHOWN.rawBytes));
  const parts = defang(raw)
    .split(/([^ -~]+)/)
    .map((part, at) =>
      at % 2 === 0
        ? part
        : markup`<span class="bytes">${Buffer.from(part, 'latin1').toString('hex').replace(/..\B/g, '$& ')}</span>`,
    );
  return markup`${parts}${length > SHOWN.rawBytes && '…'}`;
}
