/**
 * A stored moniker is its class's CLSID and then that class's data (MS-OSHARED 2.3.7). We search for the CLSIDs and
 * do not walk the structure around them: that finds the parts of a composite moniker, and no false size hides one.
 */
import { CLSID_SIZE, clsidBytes, formatClsid } from './clsid.js';
import { ansiString, Cursor, unicodeString } from './cursor.js';
import { type Region, subregion } from './region.js';
import type { DecodeAnsi, Moniker, OleString } from './types.js';

const MAX_PER_CLASS = 64;
const FILE_MONIKER_FIXED_FIELDS = 24;

type ReadTarget = (cursor: Cursor, decodeAnsi: DecodeAnsi) => OleString;

const MONIKER_CLASSES: readonly { kind: Moniker['kind']; clsid: string; readTarget: ReadTarget }[] = [
  { kind: 'url', clsid: '79EAC9E0-BAF9-11CE-8C82-00AA004BA90B', readTarget: readUrl },
  { kind: 'file', clsid: '00000303-0000-0000-C000-000000000046', readTarget: readPath },
  { kind: 'item', clsid: '00000304-0000-0000-C000-000000000046', readTarget: readItem },
  { kind: 'script', clsid: '06290BD3-48AA-11D2-8432-006008C3FBFC', readTarget: readFirstText },
  { kind: 'soap', clsid: 'ECABB0C7-7F19-11D2-978E-0000F8757E2A', readTarget: readFirstText },
  { kind: 'new', clsid: 'ECABAFC6-7F19-11D2-978E-0000F8757E2A', readTarget: readNewClass },
];

/** The distinct monikers in these regions, in the order in which they stand. */
export function findMonikers(regions: Iterable<Region>, decodeAnsi: DecodeAnsi): Moniker[] {
  const distinct = new Map<string, Moniker>();
  for (const region of regions) {
    const places = MONIKER_CLASSES.flatMap((type) => placesOf(type.clsid, region).map((at) => ({ ...type, at })));
    for (const { kind, readTarget, at } of places.sort((a, b) => a.at - b.at)) {
      const target = readTarget(new Cursor(subregion(region, at + CLSID_SIZE)), decodeAnsi);
      const key = `${kind} ${target.text}`;
      if (target.text !== '' && !distinct.has(key)) distinct.set(key, { kind, target });
    }
  }
  return [...distinct.values()];
}

function placesOf(clsid: string, { bytes }: Region): number[] {
  const needle = clsidBytes(clsid);
  const places: number[] = [];
  let at = bytes.indexOf(needle);
  while (at >= 0 && places.length < MAX_PER_CLASS) {
    places.push(at);
    at = bytes.indexOf(needle, at + CLSID_SIZE);
  }
  return places;
}

function readUrl(cursor: Cursor): OleString {
  return unicodeString(cursor.counted());
}

function readPath(cursor: Cursor, decodeAnsi: DecodeAnsi): OleString {
  cursor.skip(2); // the number of parent folders to climb
  const ansiPath = ansiString(cursor.counted(), decodeAnsi);
  cursor.skip(FILE_MONIKER_FIXED_FIELDS);
  if (cursor.uint32() === 0) return ansiPath;
  const size = cursor.uint32();
  cursor.skip(2);
  const unicodePath = unicodeString(cursor.take(size));
  return cursor.ranOut || unicodePath.text === '' ? ansiPath : unicodePath;
}

function readItem(cursor: Cursor, decodeAnsi: DecodeAnsi): OleString {
  cursor.counted(); // the delimiter
  return ansiString(cursor.counted(), decodeAnsi);
}

/** The script and SOAP monikers have no published layout. Their target is the first UTF-16 text after a few fields. */
function readFirstText(cursor: Cursor): OleString {
  const data = cursor.take(cursor.remaining);
  const at = data.bytes.toString('latin1', 0, 96).search(/(?:[!-~]\0){4}/);
  return unicodeString(subregion(data, at < 0 ? data.bytes.length : at));
}

function readNewClass(cursor: Cursor): OleString {
  const { bytes } = cursor.take(CLSID_SIZE);
  return { text: cursor.ranOut ? '' : formatClsid(bytes), unitSize: 1 };
}
