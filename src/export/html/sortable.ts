/**
 * A table that sorts with no script, so it works in a ticket system that blocks them. Each row carries a whole number
 * for each column, each heading is a pair of radio buttons, and the checked one picks the number that becomes the
 * rows' CSS `order`. No row depends on another, so a table can be streamed.
 */
import { type Content, type Html, markup } from './markup.js';

export interface Column {
  readonly title: string;
  /** A CSS grid track. By default the columns share the room. */
  readonly width?: string;
  /** Aligned to the right. */
  readonly isNumber?: boolean;
  /** Whether the first click puts the largest first. By default it does for numbers. */
  readonly startsDescending?: boolean;
}

export interface Table {
  /** Unique in the page. */
  readonly name: string;
  /** At most ten. */
  readonly columns: readonly Column[];
  /** The column that the table opens sorted by. Without it, rows stand as given. */
  readonly sortedBy?: number;
}

export interface Cell<Key = string | number> {
  readonly key: Key;
  /** The key, by default. */
  readonly content?: Content;
}

export interface Row<Key = string | number> {
  readonly cells: readonly Cell<Key>[];
  /** Shown under the row while an `opener` in one of its cells is open. */
  readonly details?: Content;
}

const MOST_COLUMNS = 10;
const LARGEST_ORDER = 2 ** 31 - 2;

export const SORTING_CSS = Array.from(
  { length: MOST_COLUMNS },
  (_, at) =>
    `.sortable:has(>thead [value=up${at}]:checked)>tbody{order:var(--k${at})}` +
    `.sortable:has(>thead [value=down${at}]:checked)>tbody{order:calc(-1*var(--k${at}))}`,
).join('\n');

/** For rows that are all at hand. Keys may be any numbers, or text. */
export function sortableTable(table: Table, rows: readonly Row[]): Html {
  const ranks = table.columns.map((_, at) => ranksOf(rows.map(({ cells }) => cells[at]!.key)));
  const ranked = rows.map(({ cells, details }) => ({
    cells: cells.map(({ key, content = key }, at) => ({ key: ranks[at]!.get(key)!, content })),
    details,
  }));
  return markup`${tableStart(table)}${ranked.map((row) => tableRow(table, row))}${TABLE_END}`;
}

export function tableStart(table: Table): Html {
  const widths = table.columns.map(({ width = 'minmax(0,1fr)' }) => width).join(' ');
  const headings = table.columns.map((_, at) => heading(table, at));
  return markup`<table class="sortable" style="--columns:${widths}"><thead><tr>${headings}</tr></thead>`;
}

/** For rows that come one by one. Keys are whole numbers from 0. */
export function tableRow({ columns }: Table, { cells, details }: Row<number>): Html {
  const keys = cells.map(({ key }, at) => `--k${at}:${Math.min(key, LARGEST_ORDER)}`).join(';');
  const shown = cells.map(({ key, content = key }, at) => {
    const { title, isNumber } = columns[at]!;
    return isNumber ? markup`<td class="number" data-title="${title}">${content}</td>` : markup`<td>${content}</td>`;
  });
  const more = details !== undefined && markup`<tr class="more"><td colspan="${columns.length}">${details}</td></tr>`;
  return markup`<tbody style="${keys}"><tr>${shown}</tr>${more}</tbody>`;
}

export const TABLE_END = markup`</table>`;

/** A cell's content that shows and hides its row's details. */
export function opener(label: Content): Html {
  return markup`<details class="opener"><summary>${label}</summary></details>`;
}

/** The style sheet shows only the label of the direction that a click would choose. */
function heading({ name, columns, sortedBy }: Table, at: number): Html {
  const { title, isNumber, startsDescending = isNumber } = columns[at]!;
  const choices = (startsDescending ? ['down', 'up'] : ['up', 'down']).map((direction, position) => {
    const checked = position === 0 && at === sortedBy && markup` checked`;
    const description = `Sort by ${title}, ${direction === 'up' ? 'ascending' : 'descending'}`;
    return markup`
      <label><input type="radio" name="${name}" value="${direction}${at}" aria-label="${description}"${checked}>
      <span>${title}</span></label>`;
  });
  return markup`<th scope="col"${isNumber && markup` class="number"`}>${choices}</th>`;
}

/** Text is compared by code unit, so that a page is the same in every locale. */
function ranksOf(keys: readonly (string | number)[]): Map<string | number, number> {
  const sorted = [...new Set(keys)].sort((a, b) => (a < b ? -1 : 1));
  return new Map(sorted.map((key, rank) => [key, rank]));
}
