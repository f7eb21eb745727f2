import type { Destination, DestinationReader } from '../../rtf/events.js';
import { TextCollector } from '../../rtf/text-collector.js';

/** Reads one destination, and says which of those inside it are read too. All others are skipped. */
export interface Scope extends DestinationReader {
  open?(destination: Destination): Scope | undefined;
}

/** Takes the first `limit` characters of a destination's text. */
export function textScope(limit: number, done: (text: string) => void): Scope {
  const collector = new TextCollector(limit);
  return { text: (run) => collector.add(run), end: () => done(collector.take()) };
}

/** Shows nothing itself, and leaves what is inside it to `open`. */
export function wrapperScope(open: NonNullable<Scope['open']>): Scope {
  return { open };
}
