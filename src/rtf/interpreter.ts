/**
 * Gives tokens their meaning, as Word does: which destination text belongs to, what is skipped, what is only the
 * fallback of a `\uN`, and which code page is in force.
 *
 * Its stacks grow only when a group changes something, so a million bare braces cost one counter. A destination or a
 * saved font remembers the depth that it was set at, and ends when that depth closes.
 */
import { BACKSLASH, CLOSE_BRACE, isBlank, isLineBreak, OPEN_BRACE, STAR } from './bytes.js';
import { NAMED_CHARACTERS, PROSE_DESTINATIONS, SYMBOL_CHARACTERS } from './characters.js';
import { HEADER_CODE_PAGES } from './code-pages.js';
import { RunCursor, WordCursor } from './cursors.js';
import type { Destination, DestinationReader, TextRun, Visitor, WalkSummary, WordHandler } from './events.js';
import { FontCodePages, NO_FONT } from './fonts.js';
import { LONGEST_SHORT_NUMBER, Need, passOver } from './pass-over.js';
import { type TokenHandler, Tokenizer } from './tokenizer.js';
import { opensDestination, UNKNOWN_WORD, WORD_NAMES, wordId } from './vocabulary.js';

interface OpenDestination extends Destination {
  readonly parent: OpenDestination | undefined;
  readonly depth: number;
  readonly level: number;
  /** Always of one shape, which readers are not: each new shape would cost the hot path its compiled code. */
  reader: { readonly [Key in keyof Required<DestinationReader>]: DestinationReader[Key] };
  /** Whether anyone takes its text, and its words that have no handler. */
  wantsText: boolean;
  wantsWords: boolean;
}

function ofOneShape(reader: DestinationReader): OpenDestination['reader'] {
  return {
    text: reader.text?.bind(reader),
    word: reader.word?.bind(reader),
    groupStart: reader.groupStart?.bind(reader),
    groupEnd: reader.groupEnd?.bind(reader),
    nested: reader.nested?.bind(reader),
    end: reader.end?.bind(reader),
  };
}

const NO_READER = ofOneShape({});
const NONE = -1;
const PAR = wordId('par');
const UNICODE = wordId('u');
const BIN = wordId('bin');

/** The few words that the walker itself acts on. */
const CHANGES_STATE = new Uint8Array(WORD_NAMES.length);
for (const name of [
  'f',
  'plain',
  'uc',
  'upr',
  'deff',
  'ansicpg',
  'fcharset',
  'cpg',
  ...Object.keys(HEADER_CODE_PAGES),
]) {
  CHANGES_STATE[wordId(name)] = 1;
}

const CHARACTERS = new Uint16Array(WORD_NAMES.length);
for (const [name, unit] of Object.entries(NAMED_CHARACTERS)) CHARACTERS[wordId(name)] = unit;

const NEEDS = CHANGES_STATE.map((changes, id) => {
  if (changes === 1 || opensDestination(id) || id === UNKNOWN_WORD || id === BIN) return Need.always;
  return CHARACTERS[id] !== 0 || id === UNICODE ? Need.withText : Need.never;
});

export class Interpreter implements TokenHandler {
  readonly tokenizer: Tokenizer = new Tokenizer(this);
  private readonly word = new WordCursor(this.tokenizer);
  private readonly run = new RunCursor(this.tokenizer, () => this.codePage());
  private readonly codePages = new FontCodePages();
  private readonly handlers = new Array<WordHandler | undefined>(WORD_NAMES.length);
  private readonly needs = NEEDS.slice();
  private readonly unknownHandlers = new Map<string, WordHandler>();

  private destination: OpenDestination = {
    name: 'rtf',
    parameter: undefined,
    start: 0,
    contentStart: 0,
    isStarred: false,
    isKnown: true,
    parent: undefined,
    depth: NONE,
    level: 0,
    reader: NO_READER,
    wantsText: false,
    wantsWords: false,
  };
  private depth = 0;
  private deepest = 0;
  private documentEnd: number | undefined = undefined;
  private strayBrace: number | undefined = undefined;

  /** The brace of a group that holds nothing yet, or nothing but its star. */
  private freshGroup = NONE;
  private isStarred = false;
  /** The depth whose closing brace ends the skipping. */
  private skipDepth = NONE;
  /** Whether the group that opens at `skipDepth` was announced, and so must be announced as closed. */
  private announcedSkipped = false;
  private skipsNextGroup = false;

  private font = NO_FONT;
  private fallbackLength = 1;
  private fallbackLeft = 0;
  private formatDepth = 0;
  /** Triples of depth, font and fallback length. */
  private readonly savedFormats: number[] = [];

  constructor(
    private readonly visitor: Visitor,
    private readonly maxDepth: number,
  ) {
    for (const name in visitor.words) {
      const id = wordId(name);
      if (id === UNKNOWN_WORD) this.unknownHandlers.set(name, visitor.words[name]!);
      else this.handlers[id] = visitor.words[name];
      this.needs[id] = Need.always;
      // A character may be the fallback of a `\u`, and must then not reach its handler.
      if (CHARACTERS[id] !== 0) this.needs[UNICODE] = Need.always;
    }
    this.enter(this.destination, undefined);
  }

  nextWanted(window: Uint8Array, at: number): number {
    const { wantsText, wantsWords } = this.destination;
    if (this.skipDepth !== NONE) return passOver(window, at, this.needs, false);
    if (wantsWords || this.fallbackLeft > 0 || this.freshGroup !== NONE) return at;
    return passOver(window, at, this.needs, wantsText);
  }

  groupStart(offset: number): void {
    if (this.deepest === 0) this.visitor.documentStart?.(offset);
    if (++this.depth > this.deepest) this.deepest = this.depth;
    if (this.skipDepth !== NONE) return;
    this.fallbackLeft = 0;
    if (this.skipsNextGroup) return this.skipGroup(false);
    this.freshGroup = offset;
    this.isStarred = false;
    this.visitor.groupStart?.(offset);
    this.destination.reader.groupStart?.(offset);
  }

  groupEnd(offset: number): void {
    if (this.depth === 0) {
      this.strayBrace ??= offset;
      this.skipDepth = NONE;
      return this.closeDestinations(offset + 1);
    }
    if (this.skipDepth !== NONE) {
      const endsSkipping = this.depth === this.skipDepth;
      if (endsSkipping) this.skipDepth = NONE;
      if (!endsSkipping || !this.announcedSkipped) return void this.depth--;
    }
    this.closeGroup(offset, offset + 1);
    if (this.depth === 0 && this.documentEnd === undefined) {
      this.documentEnd = offset + 1;
      this.visitor.documentEnd?.(offset + 1);
    }
  }

  controlWord(start: number, end: number, nameEnd: number, parameter: number | undefined, id: number): void {
    if (this.skipDepth !== NONE) return;
    const { word, visitor, destination, freshGroup } = this;
    word.id = id;
    word.parameter = parameter;
    word.start = start;
    word.nameEnd = nameEnd;
    word.end = end;
    this.freshGroup = NONE;

    // Also for a fallback, since `passOver` may have hidden the `\u` that makes it one.
    if (end - nameEnd > LONGEST_SHORT_NUMBER) visitor.longNumber?.(word, destination);
    if (this.fallbackLeft > 0) {
      if (CHARACTERS[id] !== 0) return void this.fallbackLeft--;
      // Writers that forget the fallback are more common than a fallback made of formatting.
      this.fallbackLeft = 0;
    }
    let handler = this.handlers[id];
    if (id === UNKNOWN_WORD) {
      visitor.unknownWord?.(word, destination);
      if (freshGroup !== NONE && this.isStarred) return this.openDestination(freshGroup);
      if (this.unknownHandlers.size > 0) handler = this.unknownHandlers.get(word.name);
    } else if (opensDestination(id)) return this.openDestination(freshGroup);
    else if (CHANGES_STATE[id] === 1) this.changeState(WORD_NAMES[id]!, parameter ?? 0);

    if (handler !== undefined) handler(word, destination);
    else visitor.otherWord?.(word, destination);
    destination.reader.word?.(word);

    if (CHARACTERS[id] !== 0) this.emit('unit', start, end, CHARACTERS[id]!);
    else if (id === UNICODE && parameter !== undefined) {
      this.emit('unit', start, end, parameter & 0xffff);
      this.fallbackLeft = this.fallbackLength;
    }
  }

  controlSymbol(start: number, end: number, symbol: number): void {
    if (this.skipDepth !== NONE) return;
    if (symbol === STAR) this.isStarred = true;
    else if (isLineBreak(symbol)) this.controlWord(start, end, end, undefined, PAR);
    else if (symbol === BACKSLASH || symbol === OPEN_BRACE || symbol === CLOSE_BRACE) {
      this.character('literal', start, end, symbol);
    } else if (symbol in SYMBOL_CHARACTERS) this.character('unit', start, end, SYMBOL_CHARACTERS[symbol]!);
  }

  hexEscape(start: number, end: number, value: number): void {
    if (this.skipDepth === NONE) this.character('escape', start, end, value);
  }

  binary(start: number, end: number): void {
    if (this.skipDepth === NONE) this.emit('binary', start, end, 0);
  }

  text(start: number, end: number): void {
    if (this.skipDepth !== NONE) return;
    const { window, windowStart } = this.tokenizer;
    for (; start < end; start++) {
      if (isLineBreak(window[start - windowStart]!)) continue;
      if (this.fallbackLeft === 0) break;
      this.fallbackLeft--;
    }
    if (start === end) return;
    // Blanks before a star, or after it, still leave the group open to becoming a starred one.
    for (let at = start; this.freshGroup !== NONE && at < end; at++) {
      if (!isBlank(window[at - windowStart]!)) this.freshGroup = NONE;
    }
    if (this.freshGroup === NONE || !this.isStarred) this.emit('plain', start, end, 0);
  }

  finish(): WalkSummary {
    const size = this.tokenizer.windowStart;
    const unclosedGroups = this.depth;
    if (this.skipDepth !== NONE) this.depth = this.announcedSkipped ? this.skipDepth : this.skipDepth - 1;
    while (this.depth > 0) this.closeGroup(size, size);
    this.closeDestinations(size);
    const { documentEnd, strayBrace, deepest } = this;
    if (documentEnd === undefined && deepest > 0) this.visitor.documentEnd?.(size);
    return { size, documentEnd, unclosedGroups, strayBrace, deepest, codePage: this.codePages.document };
  }

  private character(type: TextRun['type'], start: number, end: number, value: number): void {
    this.freshGroup = NONE;
    if (this.fallbackLeft > 0) this.fallbackLeft--;
    else this.emit(type, start, end, value);
  }

  private emit(type: TextRun['type'], start: number, end: number, value: number): void {
    const { run, destination } = this;
    if (!destination.wantsText) return;
    run.type = type;
    run.start = start;
    run.end = end;
    run.value = value;
    if (destination.reader.text !== undefined) destination.reader.text(run);
    else this.visitor.text?.(run, destination);
  }

  private codePage(): number {
    const usesDefault = this.font === NO_FONT && PROSE_DESTINATIONS.has(this.destination.name);
    return this.codePages.ofFont(usesDefault ? this.codePages.defaultFont : this.font);
  }

  private changeState(name: string, parameter: number): void {
    const { codePages } = this;
    const inFontTable = this.destination.name === 'fonttbl';
    if (name === 'f') this.setFormat(parameter, this.fallbackLength);
    else if (name === 'plain') this.setFormat(NO_FONT, this.fallbackLength);
    else if (name === 'uc') this.setFormat(this.font, Math.max(parameter, 0));
    // `{\upr{ANSI text}{\*\ud{the same in Unicode}}}`: a reader that knows Unicode takes only the second.
    else if (name === 'upr') this.skipsNextGroup = true;
    else if (name === 'deff') codePages.defaultFont = parameter;
    else if (name === 'ansicpg') codePages.setAnsicpg(parameter);
    else if (name === 'fcharset' && inFontTable) codePages.setFontCharset(this.font, parameter);
    else if (name === 'cpg' && inFontTable) codePages.setFontCodePage(this.font, parameter);
    else if (name in HEADER_CODE_PAGES) codePages.setCharsetWord(HEADER_CODE_PAGES[name]!);
  }

  private setFormat(font: number, fallbackLength: number): void {
    if (this.formatDepth < this.depth && this.savedFormats.length < 3 * this.maxDepth) {
      this.savedFormats.push(this.formatDepth, this.font, this.fallbackLength);
      this.formatDepth = this.depth;
    }
    this.font = font;
    this.fallbackLength = fallbackLength;
  }

  private openDestination(groupStart: number): void {
    const { word } = this;
    // At the limit the innermost destination makes room, so that nesting cannot hide what comes after it.
    if (this.destination.level >= this.maxDepth && this.destination.parent) this.closeDestination(word.start);
    const parent = this.destination;
    const destination: OpenDestination = {
      name: word.name,
      parameter: word.parameter,
      start: groupStart === NONE ? word.start : groupStart,
      contentStart: word.end,
      isStarred: groupStart !== NONE && this.isStarred,
      isKnown: word.isKnown,
      parent,
      depth: this.depth,
      level: parent.level + 1,
      reader: NO_READER,
      wantsText: false,
      wantsWords: false,
    };
    parent.reader.nested?.(destination);
    const choice = this.visitor.destinationStart?.(destination) ?? (word.isKnown ? 'enter' : 'skip');
    if (choice === 'skip') return this.skipGroup(true);
    this.enter(destination, choice === 'enter' ? undefined : choice);
  }

  private enter(destination: OpenDestination, reader: DestinationReader | undefined): void {
    if (reader !== undefined) destination.reader = ofOneShape(reader);
    destination.wantsText = (destination.reader.text ?? this.visitor.text) !== undefined;
    destination.wantsWords = (destination.reader.word ?? this.visitor.otherWord) !== undefined;
    this.destination = destination;
  }

  private skipGroup(wasAnnounced: boolean): void {
    this.skipDepth = this.depth;
    this.announcedSkipped = wasAnnounced;
    this.skipsNextGroup = false;
  }

  private closeGroup(offset: number, end: number): void {
    this.closeDestinations(end);
    if (this.formatDepth === this.depth) {
      this.fallbackLength = this.savedFormats.pop()!;
      this.font = this.savedFormats.pop()!;
      this.formatDepth = this.savedFormats.pop()!;
    }
    this.depth--;
    this.fallbackLeft = 0;
    this.freshGroup = NONE;
    this.skipsNextGroup = false;
    this.destination.reader.groupEnd?.(offset);
    this.visitor.groupEnd?.(offset);
  }

  private closeDestinations(end: number): void {
    while (this.destination.depth >= this.depth) this.closeDestination(end);
  }

  private closeDestination(end: number): void {
    const { destination } = this;
    this.destination = destination.parent!;
    destination.reader.end?.(end);
    this.visitor.destinationEnd?.(destination, end);
  }
}
