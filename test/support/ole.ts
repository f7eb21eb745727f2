/** Builders of inert OLE objects. Compound files come from `cfb`, a writer that shares no code with our reader. */
import CFB from 'cfb';
import fc from 'fast-check';

export const CLSID = {
  equation: '0002CE02-0000-0000-C000-000000000046',
  link: '00000300-0000-0000-C000-000000000046',
  package: '0003000C-0000-0000-C000-000000000046',
  word: '00020906-0000-0000-C000-000000000046',
  scriptlet: '06290BD2-48AA-11D2-8432-006008C3FBFC',
};

type Data = Uint8Array | string | readonly number[];

/** Joins its parts; a string is taken as Latin-1. */
export function bytes(...parts: Data[]): Buffer {
  return Buffer.concat(
    parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : Buffer.from(part))),
  );
}

export const decodeLatin1 = (data: Uint8Array): string => Buffer.from(data).toString('latin1');
export const uint16 = (value: number): Buffer => bytes([value & 0xff, value >>> 8]);
export const uint32 = (value: number): Buffer => bytes(uint16(value & 0xffff), uint16(value >>> 16));
export const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
const counted = (data: Data): Buffer => bytes(uint32(data.length), data);
const countedName = (text: string): Buffer => counted(text && `${text}\0`);

export function storedClsid(clsid: string): Buffer {
  const fields = clsid.split('-').map((field) => Buffer.from(field, 'hex'));
  return bytes(...fields.map((field, position) => (position < 3 ? field.reverse() : field)));
}

/** An embedded OLE 1.0 object. `size` overrides the native data's true size. */
export function ole1(
  className: string,
  native: Data,
  { version = 0x501, topic = '', item = '', size = native.length } = {},
): Buffer {
  const names = [className, topic, item].map(countedName);
  const noPresentation = bytes(uint32(version), uint32(0));
  return bytes(uint32(version), uint32(2), ...names, uint32(size), native, noPresentation);
}

export function linkedOle1(className: string, topic: string, { item = '', networkName = '' } = {}): Buffer {
  return bytes(uint32(0x501), uint32(1), ...[className, topic, item, networkName].map(countedName), Buffer.alloc(8));
}

export interface PackageParts {
  label?: string;
  sourcePath?: string;
  tempPath?: string;
  payload?: Data;
  /** Adds UTF-16 copies of the names. */
  unicode?: boolean;
}

/** A Package's native data. */
export function packageData({
  label = 'note.txt',
  sourcePath = `C:\\work\\${label}`,
  tempPath = `C:\\temp\\${label}`,
  payload = 'harmless',
  unicode = false,
}: PackageParts = {}): Buffer {
  const copies = unicode ? [tempPath, label, sourcePath].map((name) => bytes(uint32(name.length), utf16(name))) : [];
  return bytes([2, 0], `${label}\0${sourcePath}\0`, [0, 0, 3, 0], countedName(tempPath), counted(payload), ...copies);
}

export const packageObject = (parts?: PackageParts): Buffer => ole1('Package', packageData(parts));

/** A compound file. A `/` in a stream's name makes a storage. `cfb` adds one small stream of its own. */
export function compoundFile(
  streams: Record<string, Data>,
  { clsid, modified }: { clsid?: string; modified?: Date } = {},
): Buffer {
  const container = CFB.utils.cfb_new();
  for (const [name, data] of Object.entries(streams)) CFB.utils.cfb_add(container, `/${name}`, bytes(data));
  const file = Buffer.from(CFB.write(container, { type: 'buffer' }));
  const root = directoryEntry(file, 'Root Entry');
  root.fill(0, 80, 116);
  if (clsid) storedClsid(clsid).copy(root, 80);
  if (modified) root.writeBigUInt64LE((BigInt(modified.getTime()) + 11_644_473_600_000n) * 10_000n, 108);
  return file;
}

/** A view of the 128 bytes of a directory entry, for a test to damage. */
export function directoryEntry(file: Buffer, name: string): Buffer {
  const start = file.indexOf(utf16(`${name}\0`));
  return file.subarray(start, start + 128);
}

export function urlMoniker(url: string): Buffer {
  return bytes(storedClsid('79EAC9E0-BAF9-11CE-8C82-00AA004BA90B'), counted(utf16(`${url}\0`)));
}

export function fileMoniker(path: string, unicodePath?: string): Buffer {
  const wide = unicodePath ? bytes(uint32(unicodePath.length * 2), uint16(3), utf16(unicodePath)) : '';
  const fixed = bytes(uint16(0xffff), uint16(0xdead), Buffer.alloc(20));
  return bytes(storedClsid('00000303-0000-0000-C000-000000000046'), uint16(0), countedName(path), fixed, counted(wide));
}

export function itemMoniker(item: string): Buffer {
  return bytes(storedClsid('00000304-0000-0000-C000-000000000046'), countedName('!'), countedName(item));
}

export function compositeMoniker(...parts: Uint8Array[]): Buffer {
  return bytes(storedClsid('00000309-0000-0000-C000-000000000046'), uint32(parts.length), ...parts);
}

/** The `\x01Ole` stream of a link. */
export function linkStream(moniker: Uint8Array): Buffer {
  return bytes(...[0x02000001, 1, 1, 0, 0, 0, moniker.length + 4].map(uint32), moniker, uint32(0xffffffff));
}

/** An OLE2Link object around a moniker. */
export function linkObject(moniker: Uint8Array): Buffer {
  return ole1('OLE2Link', compoundFile({ '\x01Ole': linkStream(moniker) }, { clsid: CLSID.link }));
}

/** MTEF records for `x=1`: full size, a line of three characters, and the ends of the line and of the equation. */
const X_EQUALS_ONE = [0x0a, 0x01, 0x12, 0x83, 0x78, 0, 0x02, 0x86, 0x3d, 0, 0x02, 0x88, 0x31, 0, 0, 0];

/** An `Equation Native` stream around MTEF records. */
export function equationStream(records: Data = X_EQUALS_ONE, version = 3): Buffer {
  const mtef = bytes([version, 1, 1, 3, 10], records);
  return bytes(uint16(28), uint32(0x20000), uint16(0xc1c6), uint32(mtef.length), Buffer.alloc(16), mtef);
}

/** An Equation Editor object; by default an ordinary one. */
export function equationObject(stream: Data = equationStream()): Buffer {
  return ole1('Equation.3', compoundFile({ 'Equation Native': stream }, { clsid: CLSID.equation }));
}

/** One of the samples with some fields overwritten by telling values, and perhaps cut short. */
export function mutated(samples: readonly Buffer[]): fc.Arbitrary<Buffer> {
  const value = fc.oneof(fc.nat(12), fc.constantFrom(0x7fffffff, 0xfffffffe, 0xffffffff), fc.nat(0xffffffff));
  const place = fc.noBias(fc.nat());
  const edits = fc.array(fc.tuple(place, value), { maxLength: 12 });
  return fc.tuple(fc.constantFrom(...samples), edits, fc.option(place, { freq: 2 })).map(([sample, changes, cut]) => {
    const copy = Buffer.from(sample);
    for (const [at, number] of changes) copy.writeUInt32LE(number, (at % (copy.length - 3)) & ~3);
    return cut === null ? copy : copy.subarray(0, cut % copy.length);
  });
}

/** Sets the successor of a sector in a small compound file's allocation table, or in its mini table. */
export function chainSector(file: Buffer, sector: number, next: number, table: 'main' | 'mini' = 'main'): void {
  const tableSector = file.readUInt32LE(table === 'main' ? 76 : 60);
  file.writeUInt32LE(next, (tableSector + 1) * 512 + sector * 4);
}
