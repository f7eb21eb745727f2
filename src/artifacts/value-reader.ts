import { isBlank, isLetter } from '../rtf/bytes.js';
import type { Destination, DestinationReader, TextRun } from '../rtf/events.js';
import { TextCollector } from '../rtf/text-collector.js';
import type { Span } from './pattern.js';
import type { Scan } from './scan.js';
import { isInvented } from './words.js';

/** No real name, title or link is longer. */
const LONGEST_VALUE = 0x10000;

/** Reads a destination that holds one piece of text, and notes the ways in which that text was hidden. */
export function valueReader(
  scan: Scan,
  destination: Destination,
  onValue: (value: string, span: Span) => void,
): DestinationReader & Required<Pick<DestinationReader, 'text'>> {
  const collector = new TextCollector(LONGEST_VALUE);
  let hasStarted = false;
  let hasLeadByte = false;
  let escapedLetters = 0;

  function countEscapedLetter({ type, value }: TextRun): void {
    // The second byte of a double-byte letter may look like an escaped plain one.
    const isEscaped = type === 'unit' || (type === 'escape' && !hasLeadByte);
    if (isEscaped && value < 0x80 && isLetter(value)) escapedLetters++;
    hasLeadByte = type === 'escape' && value > 0x80 && !hasLeadByte;
  }

  return {
    text(run) {
      // Blanks in front must not push the value past the limit.
      if (!hasStarted && run.type === 'plain' && run.bytes().every(isBlank)) return;
      hasStarted = true;
      countEscapedLetter(run);
      collector.add(run);
    },
    word(word) {
      if (!word.isKnown && isInvented(word.name)) scan.addTrick('split-value', word.start);
    },
    nested(inner) {
      if (!inner.isKnown && isInvented(inner.name)) scan.addTrick('split-value', inner.start);
    },
    groupStart(offset) {
      // Word itself leaves empty groups in a field's instruction.
      const isEmpty = scan.bytes[offset + 1] === 0x7d;
      if (isEmpty && hasStarted && destination.name !== 'fldinst') scan.addTrick('split-value', offset);
    },
    end(end) {
      const value = collector.take().trim();
      // Some libraries escape every character of every text, but then only beside others that need it.
      if (escapedLetters > 0 && /^[ -~]*$/.test(value)) scan.addTrick('escaped-letters', destination.start);
      if (value !== '') onValue(value, { start: destination.start, end });
    },
  };
}
