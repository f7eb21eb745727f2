import { classOfClsid } from './classes.js';
import { COMPOUND_SIGNATURE, isCompoundFile, openCompoundFile } from './compound.js';
import { readHeader } from './header.js';
import { findMonikers } from './monikers.js';
import { readPackage } from './package.js';
import { type Region, subregion, wholeInput } from './region.js';
import type { DecodeAnsi, OleObject } from './types.js';

export const OLE1_NATIVE_STREAM = '\x01Ole10Native';
const LINK_STREAM = '\x01Ole';
const DAMAGED = 'The compound file is damaged.';

/**
 * Reads the decoded bytes of `\objdata` or `\datastore`. It never throws: a false length or a cut-off object gives
 * what is there, and a problem. Time and memory are linear in the input.
 */
export function readOleObject(bytes: Uint8Array, decodeAnsi: DecodeAnsi): OleObject {
  const input = wholeInput(bytes);
  const object = readHeader(input, decodeAnsi);
  const native = subregion(input, object.nativeStart, object.nativeStart + object.native.length);

  if (isCompoundFile(native.bytes)) {
    addCompoundFile(object, native, decodeAnsi);
  } else if (object.format === 'embedded' && object.native.length > 0) {
    addPackage(object, native, decodeAnsi);
    if (hasClass(object, 'OLE2Link')) object.monikers = findMonikers([native], decodeAnsi);
  } else if (object.problems.length > 0) {
    // A header that we cannot follow must not hide the compound file behind it.
    const start = input.bytes.indexOf(COMPOUND_SIGNATURE);
    if (start >= 0) addCompoundFile(object, subregion(input, start), decodeAnsi);
  }
  return object;
}

function addCompoundFile(object: OleObject, native: Region, decodeAnsi: DecodeAnsi): void {
  const file = openCompoundFile(native);
  // Only link streams count in a sound file: an embedded document's other streams hold its hyperlinks as monikers.
  object.monikers = findMonikers(file?.streamsNamed(LINK_STREAM) ?? [], decodeAnsi);
  if (!file || file.isDamaged) {
    object.problems.push(DAMAGED);
    if (object.monikers.length === 0) object.monikers = findMonikers([native], decodeAnsi);
  }
  if (!file) return;

  object.compound = file.summary;
  for (const stream of file.streamsNamed(OLE1_NATIVE_STREAM)) {
    addPackage(object, subregion(stream, 4), decodeAnsi); // after the stream's own size
    if (object.package) return;
  }
}

/** Data of another class counts as a Package only if it reads as one without a fault. */
function addPackage(object: OleObject, native: Region, decodeAnsi: DecodeAnsi): void {
  const reading = readPackage(native, decodeAnsi);
  if (hasClass(object, 'Package')) {
    const problem = reading ? reading.problem : 'The Package does not start as one should.';
    if (problem) object.problems.push(problem);
    object.package = reading?.package;
  } else if (reading && !reading.problem && reading.package.label.text !== '') {
    object.package = reading.package;
  }
}

function hasClass({ className, compound }: OleObject, wanted: string): boolean {
  return className?.text.toLowerCase() === wanted.toLowerCase() || classOfClsid(compound?.clsid ?? '') === wanted;
}
