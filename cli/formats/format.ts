import type { ErrorReport, Report, Summary, Tlp } from '../../src/index.js';

export interface FormatSettings {
  readonly date: Date;
  readonly tlp: Tlp | undefined;
  readonly isVerbose: boolean;
  readonly showsSearches: boolean;
  readonly excludeRisky: boolean;
  /** Too many files for a table each. */
  readonly isBatch: boolean;
  readonly hasColour: boolean;
}

/**
 * One way to print a scan, as a stream: `start`, then the entries with `separator` between them, then `end`. `entry`
 * may run in a worker, so it keeps no state. An empty entry is left out.
 */
export interface Format {
  readonly start?: string;
  entry(report: Report, bytes: Uint8Array): string;
  /** The same entry, from a format that needs no more than this. Then no rule need be made. */
  summary?(summary: Summary): string;
  error?(report: ErrorReport): string;
  readonly separator?: string;
  /** What of an entry to print now. It runs in the main thread, and may keep the rest for `end`. */
  take?(entry: string): string;
  end?(): string | Iterable<string>;
  /** Copies of one file give one entry. */
  readonly isOncePerSample?: boolean;
  readonly goesToStderr?: boolean;
}

/** A format that prints any record, so that other commands can use it for theirs. */
export interface JsonFormat extends Format {
  entry(record: unknown): string;
  error(record: unknown): string;
}
