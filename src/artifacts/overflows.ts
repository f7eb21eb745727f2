import type { Artifact, Scan } from './scan.js';
import { valueReader } from './value-reader.js';

/** Word counts its fonts in a signed 16-bit number, and has a few of its own. */
const MOST_FONTS = 32_760;

/** The specification allows a list to override none of its levels, one, or all nine. */
const LEVEL_COUNTS = [0, 1, 9];

/** A shape's array opens with the size of one element, which the specification limits to these. */
const SOUND_ARRAY = /^[248]\s*;/;

/** Markup that no writer produces, and that has overflowed a buffer in Word's own reader. It needs no object. */
export function overflows(scan: Scan): Artifact {
  let fonts = 0;
  let isFragments = false;

  function note(offset: number, what: string, cves: string): void {
    scan.addFinding('reader-overflow', offset, `${what}, associated with ${cves}`);
  }

  return {
    words: {
      f({ start }, { name }) {
        if (name === 'fonttbl' && fonts++ === MOST_FONTS) note(start, `over ${MOST_FONTS} fonts`, 'CVE-2023-21716');
      },
      listoverridecount({ start, parameter = 0 }) {
        if (LEVEL_COUNTS.includes(parameter)) return;
        note(start, `a list that overrides ${parameter} levels`, 'CVE-2012-2539, CVE-2014-1761');
      },
    },
    destinations: {
      sn: (destination) => valueReader(scan, destination, (name) => (isFragments = /^pfragments$/i.test(name))),
      sv(destination) {
        if (!isFragments) return undefined;
        isFragments = false;
        return valueReader(scan, destination, (value, { start }) => {
          if (!SOUND_ARRAY.test(value)) note(start, 'a malformed pFragments array', 'CVE-2010-3333');
        });
      },
    },
  };
}
