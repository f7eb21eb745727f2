import type { Artifact, Scan } from './scan.js';

/** Word counts its fonts in a signed 16-bit number, and has a few of its own. */
const MOST_FONTS = 32_760;

/** The specification allows a list to override none of its levels, one, or all nine. */
const LEVEL_COUNTS = [0, 1, 9];

export function noteOverflow(scan: Scan, offset: number, what: string, cves: string): void {
  scan.addFinding('reader-overflow', offset, `${what}, associated with ${cves}`);
}

/** Markup that no writer produces, and that has overflowed a buffer in Word's own reader. It needs no object. */
export function overflows(scan: Scan): Artifact {
  let fonts = 0;
  return {
    words: {
      f({ start }, { name }) {
        if (name !== 'fonttbl' || fonts++ !== MOST_FONTS) return;
        noteOverflow(scan, start, `over ${MOST_FONTS} fonts`, 'CVE-2023-21716');
      },
      listoverridecount({ start, parameter = 0 }) {
        if (LEVEL_COUNTS.includes(parameter)) return;
        noteOverflow(scan, start, `a list that overrides ${parameter} levels`, 'CVE-2012-2539, CVE-2014-1761');
      },
    },
  };
}
