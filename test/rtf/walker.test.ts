import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { TextCollector, walk, walkStream } from '../../src/index.js';
import { WORD_NAMES, wordId } from '../../src/rtf/vocabulary.js';
import { arbitraryRtf, chunksOf } from '../support/arbitrary.js';
import { latin1 } from '../support/rtf.js';

function recorder(choose = () => undefined) {
  const events = [];
  return {
    events,
    documentStart: (offset) => events.push(`start@${offset}`),
    documentEnd: (offset) => events.push(`end@${offset}`),
    groupStart: () => events.push('{'),
    groupEnd: () => events.push('}'),
    destinationStart(destination) {
      events.push(`<${destination.isStarred ? '*' : ''}${destination.name}`);
      return choose(destination);
    },
    destinationEnd: ({ name }) => events.push(`${name}>`),
    otherWord: ({ name, parameter }) => events.push(`\\${name}${parameter ?? ''}`),
    text: (run) => events.push(run.latin1()),
  };
}

function eventsOf(text, choose) {
  const visitor = recorder(choose);
  walk(latin1(text), visitor);
  return visitor.events.join(' ');
}

function textOf(text, name = 'rtf', options = {}) {
  const collector = new TextCollector();
  walk(latin1(text), { text: (run, destination) => destination.name === name && collector.add(run) }, options);
  return collector.take();
}

describe('the walker', () => {
  it("leaves alone what else a user's visitor holds", () => {
    const visitor = { byWord: new Map(), otherWord: ({ name }) => visitor.byWord.set(name, true) };
    walk(latin1('{\\b\\i}'), visitor);
    expect([...visitor.byWord.keys()]).toEqual(['b', 'i']);
  });

  it('reports the document, groups, destinations, words and text in order', () => {
    expect(eventsOf('{\\rtf1{\\author a}b}')).toBe('start@0 { \\rtf1 { <author a author> } b } end@19');
  });

  it('skips a starred unknown group, unless asked to enter it', () => {
    expect(eventsOf('{{\\*\\zq a{b}}c}')).toBe('start@0 { { <*zq } c } end@15');
    expect(eventsOf('{{\\*\\zq a}}', () => 'enter')).toBe('start@0 { { <*zq a zq> } } end@11');
  });

  it('skips a known destination when asked', () => {
    expect(eventsOf('{{\\pict 00}c}', () => 'skip')).toBe('start@0 { { <pict } c } end@13');
  });

  it('ends a destination without a group of its own with the group that it is in', () => {
    expect(eventsOf('{{\\object\\objdata 01}x}')).toBe('start@0 { { <object <objdata 01 objdata> object> } x } end@23');
  });

  it('calls a handler by word, known or not, and the default for the rest', () => {
    const calls = [];
    walk(latin1('{\\b1\\mine2\\i}'), {
      words: { b: ({ parameter }) => calls.push(parameter), mine: ({ parameter }) => calls.push(parameter) },
      otherWord: ({ name }) => calls.push(name),
    });
    expect(calls).toEqual([1, 2, 'i']);
  });

  it('closes every group at the end of a cut-off file', () => {
    expect(eventsOf('{{\\title a{\\*\\zq {b')).toBe('start@0 { { <title a { <*zq } title> } } end@19');
    expect(walk(latin1('{{{'), {})).toMatchObject({ unclosedGroups: 3, documentEnd: undefined, deepest: 3 });
  });

  it('walks on after the closing brace, and notes a stray one', () => {
    expect(textOf('{\\rtf1}}{\\info{\\author a}}', 'author')).toBe('a');
    expect(walk(latin1('{\\rtf1}}'), {})).toMatchObject({ documentEnd: 7, strayBrace: 7 });
  });

  it('still opens a destination past the depth limit', () => {
    expect(textOf(`{${'{\\comment '.repeat(50)}{\\author a}`, 'author', { maxDepth: 5 })).toBe('a');
  });

  it.each([
    ['\\ansicpg', "{\\rtf1\\ansicpg1251 \\'cf\\'e5}", 'Пе'],
    ['\\ansicpg0 as the default', "{\\rtf1\\ansicpg0 \\'80}", '€'],
    ['\\mac', "{\\rtf1\\mac \\'8e}", 'é'],
    ['\\pc', "{\\rtf1\\pc \\'9b}", '¢'],
    ['\\pca', "{\\rtf1\\pca \\'9b}", 'ø'],
    ["a font's charset, within its group", "{\\rtf1{\\fonttbl{\\f1\\fcharset238 A;}}{\\f1\\'e8}\\'e8}", 'čè'],
    ["a font's \\cpg", "{\\rtf1\\deff1{\\fonttbl{\\f1\\cpg1253 A;}}\\'e1}", 'α'],
    ['a double-byte letter split by a line break', "{\\rtf1\\ansicpg936 \\'d6\r\n\\'d0}", '中'],
    ['a double-byte letter that ends in a backslash', "{\\rtf1\\ansicpg932 \\'95\\\\}", '表'],
    ['\\uN and its fallback, by group', "{\\rtf1{\\uc2\\u20013\\'d6\\'d0}{\\uc0\\u233 }\\u232?x}", '中éèx'],
    ['a named character as a fallback', '{\\rtf1\\u8212\\emdash x}', '—x'],
    ['\\uN whose fallback is missing', '{\\rtf1\\u1055\\u1088\\b x}', 'Прx'],
    ['a surrogate pair, and half of one', '{\\rtf1\\u-10179?\\u-8704?\\u-10179?}', '😀\ufffd'],
    ['only the Unicode half of \\upr', '{\\rtf1{\\upr{?}{\\*\\ud{\\u321?}}}}', 'Ł'],
    ['no text from a starred group with blanks before its star', '{\\rtf1 a{\r\n\\* \\zq b}c}', 'ac'],
  ])('decodes %s', (_, text, expected) => expect(textOf(text)).toBe(expected));

  it('keeps the fallback of a \\u from its handler, even where nobody wants the text', () => {
    const starts = [];
    const bytes = Buffer.from(`{\\rtf1 \\u9\\tab\\tab ${'x'.repeat(200)}}`);
    walk(bytes, { words: { tab: ({ start }) => void starts.push(start) } });
    expect(starts).toEqual([bytes.lastIndexOf('\\tab')]);
  });

  it.each([1, 1000])('tells of a long number on the fallback of a \\u, in chunks of %i', async (size) => {
    const starts = [];
    const bytes = Buffer.from(`{\\rtf1 \\u9\\tab00000000 ${'x'.repeat(200)}}`);
    await walkStream(chunksOf(bytes, size), { longNumber: ({ start }) => void starts.push(start) });
    expect(starts).toEqual([bytes.indexOf('\\tab')]);
  });

  it('takes no near miss for a known word', () => {
    const known = new Set(WORD_NAMES);
    const misses = WORD_NAMES.flatMap((name) =>
      [...name].flatMap((_, at) => ['A', 'z'].map((letter) => name.slice(0, at) + letter + name.slice(at + 1))),
    ).filter((name) => !known.has(name));
    const unknown = [];
    walk(Buffer.from(`{\\rtf1\\${misses.join('\\')}}`), { unknownWord: ({ name }) => void unknown.push(name) });
    expect(unknown).toEqual(misses);
  });

  it('knows every word of its vocabulary', () => {
    expect(WORD_NAMES.filter((name, id) => wordId(name) !== id)).toEqual([]);
  });

  it('gives the same events from a stream, wherever it is cut', async () => {
    await fc.assert(
      fc.asyncProperty(arbitraryRtf, fc.integer({ min: 1, max: 9 }), async (bytes, size) => {
        const [whole, streamed] = [recorder(), recorder()];
        expect(await walkStream(chunksOf(bytes, size), streamed)).toEqual(walk(bytes, whole));
        expect(streamed.events).toEqual(whole.events);
      }),
      { seed: 3, numRuns: 300 },
    );
  });
});
