import { ansiString, Cursor, unicodeString, unlessEmpty } from './cursor.js';
import type { Region } from './region.js';
import type { DecodeAnsi, OlePackage } from './types.js';

const SIGNATURE = 2;
const HOLDS_COMMAND = 1;

export interface PackageReading {
  readonly package: OlePackage;
  /** What is wrong with it, if anything. */
  readonly problem?: string;
}

/** Reads the Object Packager's native data. Gives nothing for data of another kind. */
export function readPackage(native: Region, decodeAnsi: DecodeAnsi): PackageReading | undefined {
  const cursor = new Cursor(native);
  if (cursor.uint16() !== SIGNATURE) return undefined;
  const label = ansiString(cursor.terminated(), decodeAnsi);
  const sourcePath = ansiString(cursor.terminated(), decodeAnsi);
  cursor.skip(2); // the icon's index

  const contents = cursor.uint16() === HOLDS_COMMAND ? readCommand(cursor, decodeAnsi) : readFile(cursor, decodeAnsi);
  const problem = cursor.ranOut ? 'The Package is cut off, or a length in it is false.' : undefined;
  return { package: { label, sourcePath, ...contents, ...readUnicodeNames(cursor) }, problem };
}

function readCommand(cursor: Cursor, decodeAnsi: DecodeAnsi): Pick<OlePackage, 'command' | 'payload'> {
  cursor.skip(2); // the number of commands
  return { command: unlessEmpty(ansiString(cursor.terminated(), decodeAnsi)), payload: new Uint8Array() };
}

function readFile(cursor: Cursor, decodeAnsi: DecodeAnsi): Pick<OlePackage, 'tempPath' | 'payload' | 'payloadStart'> {
  const tempPath = unlessEmpty(ansiString(cursor.counted(), decodeAnsi));
  const payload = cursor.counted();
  return { tempPath, payload: payload.bytes, payloadStart: payload.locate(0, payload.bytes.length) };
}

/** Older writers put nothing or padding here, so a name that does not fit is absent and no problem. */
function readUnicodeNames(cursor: Cursor): Partial<OlePackage> {
  const names: Partial<OlePackage> = {};
  for (const key of ['unicodeTempPath', 'unicodeLabel', 'unicodeSourcePath'] as const) {
    const field = cursor.counted(2);
    if (cursor.ranOut) break;
    names[key] = unlessEmpty(unicodeString(field));
  }
  return names;
}
