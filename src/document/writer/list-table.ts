/**
 * Word ignores `\listtext` and counts for itself, so each marker needs a list that gives it. Items `3.`, `4.` share a
 * list that starts at 3; any marker without a number is a bullet of its own list.
 */
import { clamp, DEEPEST_LIST_LEVEL } from '../formats.js';
import type { ListItem } from '../model.js';
import { escapeName } from './escape.js';
import { tableGroup } from './tables.js';

/** Word's own limit is 2,047. Later items keep only their `\listtext`. */
const MOST_LISTS = 2000;
const LONGEST_TEMPLATE = 32;
const LAST_NUMBER = /^(|.*\D)([1-9]\d{0,3})(\D*)$/s;
const BULLET = 23;

interface List {
  readonly number: number;
  next: number;
}

export class ListTable {
  private readonly latest = new Map<string, List>();
  private readonly entries: string[] = [];

  /** The paragraph's words for an item. */
  words(item: ListItem): string {
    const level = Math.round(clamp(item.level, 0, DEEPEST_LIST_LEVEL));
    const marker = item.marker.replace(/\p{Cc}/gu, ' ').slice(0, LONGEST_TEMPLATE);
    const [, before = marker, digits, after = ''] = LAST_NUMBER.exec(marker) ?? [];
    const value = Number(digits ?? 0);
    const key = JSON.stringify([level, before, value > 0, after]);
    let list = this.latest.get(key);
    if (list?.next !== value) {
      if (this.entries.length >= MOST_LISTS) return `\\ilvl${level}`;
      list = { number: this.entries.length + 1, next: value };
      this.latest.set(key, list);
      const levels = Array.from({ length: DEEPEST_LIST_LEVEL + 1 }, (_, at) =>
        at === level ? levelGroup(level, before, value, after) : levelGroup(at, '', 0, ''),
      );
      this.entries.push(`{\\list${levels.join('')}\\listid${list.number}}`);
    }
    if (value > 0) list.next++;
    return `\\ls${list.number}\\ilvl${level}`;
  }

  toString(): string {
    const overrides = this.entries.map((_, at) => `{\\listoverride\\listid${at + 1}\\listoverridecount0\\ls${at + 1}}`);
    return tableGroup('\\*\\listtable', this.entries) + tableGroup('\\*\\listoverridetable', overrides);
  }
}

/** `start` is 0 for a bullet. */
function levelGroup(level: number, before: string, start: number, after: string): string {
  const isNumbered = start > 0;
  const length = before.length + Number(isNumbered) + after.length;
  const template = byte(length) + escapeName(before) + (isNumbered ? byte(level) : '') + escapeName(after);
  const numbers = isNumbered ? byte(before.length + 1) : '';
  const counting = `\\levelnfc${isNumbered ? 0 : BULLET}\\levelstartat${start || 1}`;
  return `{\\listlevel${counting}{\\leveltext${template};}{\\levelnumbers${numbers};}}`;
}

function byte(value: number): string {
  return `\\'${value.toString(16).padStart(2, '0')}`;
}
