/**
 * zip.js reads the directory and decrypts; Node's zlib inflates, since it can be stopped at an exact size. This
 * entry point of zip.js has no workers and no WebAssembly.
 */
import { crc32, inflateRawSync } from 'node:zlib';
import {
  ERR_INVALID_AUTHENTICATION_CODE,
  ERR_INVALID_PASSWORD,
  type FileEntry,
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipReader,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import type { Budget } from './budget.js';
import { damaged, Fault } from './fault.js';
import { boundedOutput, isPastLimit } from './inflate.js';
import type { Part, ReadContext } from './types.js';

/** The password with which analysts pass samples around. */
const CUSTOMARY_PASSWORD = 'infected';
const METHOD = { stored: 0, deflated: 8 };

export async function* readZip(bytes: Buffer, context: ReadContext): AsyncGenerator<Part> {
  const { budget, options } = context;
  const { entries, fault } = await listFiles(bytes, context);
  const names = entries.map((entry) => entry.filename);
  const isOfficeDocument = names.includes('[Content_Types].xml');
  const isWanted = options.wantDocx && isOfficeDocument && names.some((name) => name.startsWith('word/'));
  const docx = isWanted ? new (await import('./docx.js')).DocxCollector() : undefined;
  const passwords = [...new Set([CUSTOMARY_PASSWORD, ...options.passwords])].filter((password) => password !== '');

  for (const entry of entries) {
    const read = async (): Promise<Uint8Array> => {
      const data = await (entry.encrypted ? readEncrypted(entry, passwords, budget) : readPlain(entry, budget));
      docx?.add(entry.filename, data);
      return data;
    };
    // An altChunk may have any name and any declared type, so every part of a document is looked at.
    yield { name: entry.filename, read, isStructural: isOfficeDocument };
  }
  if (docx) yield { docx: docx.facts(), bytes };
  if (fault) throw fault;
}

/** The zip's files, and the error that ended its directory early, if one did. */
async function listFiles(
  bytes: Buffer,
  { budget, options }: ReadContext,
): Promise<{ entries: FileEntry[]; fault?: unknown }> {
  // A Buffer's `slice` makes a view where zip.js counts on a copy.
  const plainBytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  // Nothing is written to disk, so a name such as `../a.rtf` does no harm and must not hide the file.
  const reader = new ZipReader(new Uint8ArrayReader(plainBytes), { strictness: 'tolerant', useWebWorkers: false });
  const entries: FileEntry[] = [];
  let listed = 0;
  try {
    for await (const entry of reader.getEntriesGenerator()) {
      if (++listed > options.limits.maxMembers) throw budget.tooManyMembers();
      if (entry.directory) budget.countMember();
      else entries.push(entry);
    }
    return { entries };
  } catch (fault) {
    return { entries, fault };
  }
}

async function readPlain(entry: FileEntry, budget: Budget): Promise<Uint8Array> {
  const packed = await readPacked(entry);
  budget.spendBytes(entry.uncompressedSize);
  return unpack(entry, packed);
}

async function readEncrypted(entry: FileEntry, passwords: readonly string[], budget: Budget): Promise<Uint8Array> {
  let isPaid = false;
  for (const password of passwords) {
    const packed = await readPacked(entry, password).catch(unlessWrongPassword);
    if (!packed) continue;
    if (!isPaid) budget.spendBytes(entry.uncompressedSize);
    isPaid = true;
    try {
      return unpack(entry, packed);
    } catch (error) {
      // ZipCrypto checks one byte, so it lets one wrong password in 256 through. Only the data can tell.
      if (!entry.zipCrypto) throw error;
    }
  }
  throw new Fault('wrong-password', 'it is encrypted, and no password fits (--password)');
}

function unlessWrongPassword(error: Error): undefined {
  if (error.message !== ERR_INVALID_PASSWORD && error.message !== ERR_INVALID_AUTHENTICATION_CODE) throw error;
}

/** The entry's data, decrypted and still compressed. */
async function readPacked(entry: FileEntry, password?: string): Promise<Uint8Array> {
  if (!Object.values(METHOD).includes(entry.compressionMethod)) {
    throw damaged(`compression method ${entry.compressionMethod} is not supported`);
  }
  return entry.getData(new Uint8ArrayWriter(), { password, passThrough: 'compressed', checkOverlappingEntry: true });
}

function unpack(entry: FileEntry, packed: Uint8Array): Uint8Array {
  const size = entry.uncompressedSize;
  const data = entry.compressionMethod === METHOD.stored || packed.length === 0 ? packed : inflate(packed, size);
  if (data?.length !== size) throw damaged(`it does not unpack to the ${size} bytes that it declares`);
  // An AES entry has an authentication code in place of the checksum.
  const hasChecksum = !entry.encrypted || entry.zipCrypto;
  if (hasChecksum && crc32(data) !== entry.crc32) throw damaged('its checksum is wrong');
  return data;
}

/** Gives nothing if there is more than `size`. */
function inflate(packed: Uint8Array, size: number): Uint8Array | undefined {
  try {
    return inflateRawSync(packed, boundedOutput(packed, size, size));
  } catch (error) {
    if (isPastLimit(error)) return undefined;
    throw error;
  }
}
