/** Hands out the numbers of fonts, colours and styles as the text asks for them, and then writes their tables. */
import { isColor, StyleSheet } from '../formats.js';
import type { DocumentDraft, Font, Style } from '../model.js';
import { isSymbolFont } from '../symbol-fonts.js';
import { escapeName } from './escape.js';

/** Tables of tens of thousands of entries have overrun Word's buffers. Text that needs more gets the default. */
const MOST_ENTRIES = 4000;
const FAMILIES = ['roman', 'swiss', 'modern', 'script', 'decor', 'tech'];

export class Tables {
  readonly styles: StyleSheet;
  readonly defaultFont: string;
  private readonly fonts = new Map<string, { font: Font; number: number }>();
  private readonly colors = new Map<string, number>();
  private readonly styleNumbers = new Map<string, number>();

  constructor(document: DocumentDraft) {
    this.defaultFont = document.defaultFont ?? '';
    this.styles = new StyleSheet(document.styles?.slice(0, MOST_ENTRIES));
    for (const font of document.fonts?.slice(0, MOST_ENTRIES - 1) ?? []) this.addFont(font);
    this.fontNumber(this.defaultFont);
    for (const color of document.colors ?? []) this.colorNumber(color);
    for (const [index, { type, name }] of this.styles.all.entries()) {
      this.styleNumbers.set(`${type} ${name}`, type === 'paragraph' && name === 'Normal' ? 0 : index + 1);
    }
  }

  /** Fonts count from 1, so that a document without a default font does not get its first one as such. */
  fontNumber(name: string): number | undefined {
    this.addFont({ name });
    return this.fonts.get(name)?.number;
  }

  /** 0 is the automatic colour. */
  colorNumber(color: string): number {
    if (!isColor(color)) return 0;
    const key = color.toLowerCase();
    if (!this.colors.has(key) && this.colors.size < MOST_ENTRIES) this.colors.set(key, this.colors.size + 1);
    return this.colors.get(key) ?? 0;
  }

  styleWord(type: Style['type'], name: string | undefined): string {
    const number = name === undefined ? undefined : this.styleNumbers.get(`${type} ${name}`);
    return number === undefined ? '' : `\\${type === 'character' ? 'cs' : 's'}${number}`;
  }

  fontTable(): string {
    const entries = [...this.fonts.values()].map(({ font: { name, family = '' }, number }) => {
      const kind = `\\f${FAMILIES.includes(family) ? family : 'nil'}\\fcharset${isSymbolFont(name) ? 2 : 0}`;
      return `{\\f${number}${kind} ${escapeName(name)};}`;
    });
    return tableGroup('\\fonttbl', entries);
  }

  colorTable(): string {
    const entries = [...this.colors.keys()].map((color) => {
      const [red, green, blue] = Buffer.from(color.slice(1), 'hex');
      return `\\red${red}\\green${green}\\blue${blue};`;
    });
    return tableGroup('\\colortbl;', entries);
  }

  private addFont(font: Font): void {
    if (font.name === '' || this.fonts.has(font.name) || this.fonts.size >= MOST_ENTRIES) return;
    this.fonts.set(font.name, { font, number: this.fonts.size + 1 });
  }
}

export function tableGroup(start: string, entries: readonly string[]): string {
  return entries.length === 0 ? '' : `{${start}\n${entries.join('\n')}}\n`;
}
