import { describe, expect, it } from 'vitest';
import { latin1, report, rtf } from '../support/rtf.js';

const phrasesOf = (bytes, withContent = true) =>
  report(bytes, { withContent })
    .evidence.filter(({ kind }) => kind === 'text')
    .sort((a, b) => a.offset - b.offset)
    .map(({ value }) => value);

const NOTICE =
  'THE HARBOUR BOARD ACCEPTS NO BLAME FOR BOATS LEFT ON THE SLIPWAY OVERNIGHT, NOR FOR ANY GEAR THAT THE TIDE MAY CARRY OFF.';

describe('phrases', () => {
  it('are taken only with content', () => expect(phrasesOf(rtf(NOTICE), false)).toEqual([]));

  it('do not depend on what came before, or on lines wrapped by hand', () => {
    const wrapped = NOTICE.replace('SLIPWAY ', 'SLIPWAY\\par ');
    expect(phrasesOf(rtf(NOTICE)).length).toBeGreaterThan(1);
    expect(phrasesOf(rtf(`Welcome to the north quay.\\par\\par ${wrapped}`))).toEqual(
      expect.arrayContaining(phrasesOf(rtf(NOTICE))),
    );
  });

  it('leave out numbers, which the next revision changes', () => {
    expect(phrasesOf(rtf('Copyright 2019 Quayside Pilots Guild.'))).toEqual(['Quayside Pilots Guild']);
  });

  it('are decoded in any script', () => {
    const escaped = (bytes) => [...bytes].map((byte) => `\\'${byte.toString(16)}`).join('');
    const chinese = escaped(Buffer.from('b8dbbfdab5c4b4acd6bbc3f7ccecb3f6bad3', 'hex'));
    expect(phrasesOf(latin1(`{\\rtf1\\ansicpg936 ${chinese}}`))).toEqual(['港口的船只明天出河']);
    const russian = [...'тихая гавань'].map((letter) => `\\u${letter.charCodeAt(0)}?`).join('');
    expect(phrasesOf(rtf(russian))).toEqual(['тихая гавань']);
  });
});
