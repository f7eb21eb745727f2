import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Tokenizer } from '../../src/index.js';
import { arbitraryRtf, chunksOf } from '../support/arbitrary.js';
import { latin1 } from '../support/rtf.js';

function tokensOf(...chunks) {
  const tokens = [];
  const note =
    (type) =>
    (start, end = start + 1, ...rest) =>
      tokens.push({ type, start, end, raw: Buffer.from(tokenizer.slice(start, end)).toString('latin1'), rest });
  const types = ['groupStart', 'groupEnd', 'controlWord', 'controlSymbol', 'hexEscape', 'text', 'binary'];
  const tokenizer = new Tokenizer(Object.fromEntries(types.map((type) => [type, note(type)])));
  for (const chunk of chunks) tokenizer.write(chunk);
  tokenizer.end();
  return tokens;
}

const cut = (text) => tokensOf(latin1(text)).map(({ raw }) => raw);
const parameterOf = (text) => tokensOf(latin1(text))[0].rest[1];

describe('the tokenizer', () => {
  it('gives each token its type and span', () => {
    expect(tokensOf(latin1("{\\b1 caf\\'e9\\~}")).map(({ type, start, end }) => [type, start, end])).toEqual([
      ['groupStart', 0, 1],
      ['controlWord', 1, 5],
      ['text', 5, 8],
      ['hexEscape', 8, 12],
      ['controlSymbol', 12, 14],
      ['groupEnd', 14, 15],
    ]);
  });

  it.each([
    ['one space belongs to a word', '\\b  x', ['\\b ', ' x']],
    ['a minus without a digit is text', '\\b-x', ['\\b', '-x']],
    ['\\bin holds data, whatever it looks like', '\\bin3 }{\\x', ['\\bin3 ', '}{\\', 'x']],
    ['a negative \\bin holds nothing', '\\bin-2 {', ['\\bin-2 ', '{']],
    ['a \\bin past the end holds what is there', '\\bin99 ab', ['\\bin99 ', 'ab']],
    ["\\' takes any two characters", "\\'}{x", ["\\'}{", 'x']],
    ['a cut-off escape is one token', "a\\'f", ['a', "\\'f"]],
    ['a last backslash is one token', 'a\\', ['a', '\\']],
    ['a word ends at 253 characters', `\\a${'1'.repeat(260)}`, [`\\a${'1'.repeat(252)}`, '11111111']],
  ])('%s', (_, text, expected) => expect(cut(text)).toEqual(expected));

  it.each([
    ['\\u-10179', -10179],
    ['\\rsid000000000000007', 7],
    ['\\a4294967297', 1],
    ['\\a-0', 0],
    ['\\par', undefined],
  ])('reads the parameter of %s', (text, parameter) => expect(parameterOf(text)).toBe(parameter));

  it('covers any input exactly once', () => {
    fc.assert(
      fc.property(arbitraryRtf, (bytes) => {
        const tokens = tokensOf(bytes);
        expect(tokens.map(({ start }) => start)).toEqual([0, ...tokens.map(({ end }) => end)].slice(0, -1));
        expect(tokens.map(({ raw }) => raw).join('')).toBe(bytes.toString('latin1'));
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('gives the same tokens wherever the chunks are cut', () => {
    fc.assert(
      fc.property(arbitraryRtf, fc.integer({ min: 1, max: 9 }), (bytes, size) => {
        expect(tokensOf(...chunksOf(bytes, size))).toEqual(tokensOf(bytes));
      }),
      { seed: 2, numRuns: 300 },
    );
  });

  it('cuts very long text and data at the same places in a stream', () => {
    const bytes = latin1(`{${'a'.repeat(150_000)}\\bin140000 ${'}'.repeat(140_001)}`);
    expect(tokensOf(...chunksOf(bytes, 7001))).toEqual(tokensOf(bytes));
  });
});
