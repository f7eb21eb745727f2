/** What a defender can block or look up: the addresses, payloads, paths and commands of a sample. */
import { sha256 } from '../hash.js';
import { payloadType } from '../ole/index.js';
import { type ActivePart, isMarkup } from './active-parts.js';
import { type Address, addressesIn, findAddresses } from './addresses.js';
import type { Cargo } from './cargo.js';
import { addressesInCommand, findCommand, findEncodedAddresses } from './commands.js';
import type { Link } from './facts.js';
import type { ScanResult } from './index.js';
import { isIpAddress, isStockHost, siteOf } from './sites.js';

/** What can be blocked comes first. A `domain` is the whole host. */
export const INDICATOR_TYPES = ['domain', 'ip', 'sha256', 'url', 'command', 'path'] as const;

export interface Indicator {
  readonly type: (typeof INDICATOR_TYPES)[number];
  /** Exact, not defanged. */
  readonly value: string;
  /** It comes from an active part, and acting on it hits nothing else: a shared host's name is never active. */
  readonly active: boolean;
  /** Of the link, object or trailer that holds it. */
  readonly offset: number;
}

/** Of the active ones, and again of the others. The worst parts are read first, so padding cannot crowd them out. */
export const MOST_INDICATORS = 1000;

/** A longer value would fit no block list. */
export const LONGEST_INDICATOR = 8192;

/** Innocent files hold the same few bytes, such as a line break or a digit, so their hash must not be blocked. */
const SMALLEST_PAYLOAD = 8;

/** Ordinary files embed pictures and sheets of many megabytes, and nothing in those is to be blocked. */
const SEARCHED_IN_DECOY = 1 << 16;

/** RTF, a compound file, a zip such as a DOCX, a PDF, a JPEG or a PNG. */
const DOCUMENT_OPENING = /^(\{\\rt|\xd0\xcf\x11\xe0|PK\x03\x04|%PDF|\xff\xd8\xff|\x89PNG)/;

type Found = Omit<Indicator, 'offset'>;

/** Each value once. The active ones come first, and the others are in the order of the file. */
export function findIndicators(bytes: Buffer, { cargoes, activeParts, facts }: ScanResult): Indicator[] {
  if (cargoes.length === 0) return [];
  const monikers = new Map<number, Link[]>();
  for (const link of facts.links.filter(({ kind }) => kind === 'moniker')) {
    if (!monikers.get(link.offset)?.push(link)) monikers.set(link.offset, [link]);
  }
  const parts = new Map(activeParts.map((part) => [part.cargo, part]));
  const rankOf = (cargo: Cargo): number => (parts.has(cargo) ? Number(!parts.get(cargo)!.isMain) : 2);

  const active = new Map<string, Indicator>();
  const others = new Map<string, Indicator>();
  for (const cargo of cargoes.toSorted((a, b) => rankOf(a) - rankOf(b) || a.span.start - b.span.start)) {
    const part = parts.get(cargo);
    if (!part && others.size === MOST_INDICATORS) break;
    const offset = cargo.type === 'object' ? cargo.object.offset : cargo.span.start;
    const found =
      cargo.type === 'link'
        ? inLink(cargo.link, part !== undefined)
        : cargo.type === 'object'
          ? inObject(cargo, monikers.get(offset) ?? [], part)
          : inTrailer(bytes.subarray(offset), part !== undefined && !isMarkup(bytes, cargo.span));
    for (const { type, value, active: isActive } of found) {
      const list = isActive ? active : others;
      const key = `${type} ${value}`;
      if (value === '' || value.length > LONGEST_INDICATOR || list.size === MOST_INDICATORS || list.has(key)) continue;
      list.set(key, { type, value: value.toWellFormed(), active: isActive, offset });
    }
  }
  for (const key of active.keys()) others.delete(key);
  return [...active.values(), ...[...others.values()].sort((a, b) => a.offset - b.offset)];
}

function* inLink({ target: written, via = '' }: Link, active: boolean): Generator<Found> {
  const target = written.trim();
  if (via.startsWith('DDE')) return yield* inCommand(target, active);
  const addresses = addressesIn(target);
  // A target is one address to its end, even with a space or a quote in it.
  if (addresses.length === 1 && addresses[0]!.start === 0)
    return yield* inAddresses([{ ...addresses[0]!, url: target }], active);
  yield* inAddresses(addresses, active);
  if (!active || (addresses.length > 0 && !/^(ms-msdt|search|javascript|vbscript|shell)/i.test(target))) return;
  if (/^(https?|ftps?):/i.test(target)) yield { type: 'url', value: target, active };
  else if (/^(?!file:)[a-z][\w-]{1,30}:/i.test(target)) yield* inCommand(target, active);
  else if (/[\\/]/.test(target)) yield { type: 'path', value: target, active };
}

function* inCommand(command: string, active: boolean): Generator<Found> {
  yield { type: 'command', value: command, active };
  yield* inAddresses(addressesInCommand(command), active);
}

function* inObject(
  { ole, object }: Extract<Cargo, { type: 'object' }>,
  monikers: readonly Link[],
  part: ActivePart | undefined,
): Generator<Found> {
  const active = part !== undefined;
  for (const link of monikers) yield* inLink(link, active);
  const file = ole.package;
  if (!file) {
    // The bytes of a moniker give its target again, but cut at the first space.
    const isNew = ({ url }: Address): boolean => !monikers.some(({ target }) => target.startsWith(url));
    yield* inAddresses(addressesInData(ole.native, active).filter(isNew), active);
    const command = active && findCommand(ole.native);
    if (command) yield* inCommand(command, active);
    return;
  }

  const { payload, command } = file;
  if (command) yield* inCommand(command.text, active);
  if (payload.length > 0) {
    yield { type: 'sha256', value: object.fileSha256!, active: active && payload.length >= SMALLEST_PAYLOAD };
  }
  // Kits carry the document that they show afterwards in a Package too, and its links are a decoy's.
  const isDecoy = part?.causes.length === 0 && DOCUMENT_OPENING.test(String.fromCharCode(...payload.subarray(0, 4)));
  yield* inAddresses(addressesInData(payload, active), active && !isDecoy);
  if (active && !isDecoy) yield* inAddresses(findEncodedAddresses(payload), active);
  // A name without its folder could be any file's.
  for (const value of [object.tempPath, object.sourcePath])
    if (value?.includes('\\')) yield { type: 'path', value, active };
}

function* inTrailer(trailer: Buffer, active: boolean): Generator<Found> {
  if (payloadType(undefined, trailer)) yield { type: 'sha256', value: sha256(trailer), active };
  yield* inAddresses(addressesInData(trailer, active), active);
  if (active) yield* inAddresses(findEncodedAddresses(trailer), active);
}

function addressesInData(data: Uint8Array, isActive: boolean): Address[] {
  return findAddresses(isActive ? data : data.subarray(0, SEARCHED_IN_DECOY));
}

function* inAddresses(addresses: readonly Address[], active: boolean): Generator<Found> {
  for (const { url, host } of addresses) {
    if (isStockHost(host)) continue;
    const isShared = active && siteOf(host).isShared;
    // To block a shared site's front page is to block the site.
    const isFrontPage = /^[a-z]+:[\\/]+[^\\/?]+\/?$/i.test(url);
    yield { type: /^[\\/]/.test(url) ? 'path' : 'url', value: url, active: active && !(isShared && isFrontPage) };
    yield { type: isIpAddress(host) ? 'ip' : 'domain', value: host, active: active && !isShared };
  }
}
