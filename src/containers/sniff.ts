export type ContainerKind = 'zip' | 'gzip' | 'eml' | 'compound' | 'tnef';

export interface Sniffed {
  readonly kind: ContainerKind | 'other';
  /** Completes "this is …, not RTF". */
  readonly description: string;
}

const OPENING_SIZE = 1024;
/** Mail gateways put tens of kilobytes of their own headers before the usual ones. */
const MAX_HEADER_BLOCK_SIZE = 256 * 1024;

const SIGNATURES: readonly (readonly [RegExp, string, ContainerKind?])[] = [
  [/^\x1f\x8b\x08/, 'a gzip file', 'gzip'],
  [/^\x78\x9f\x3e\x22/, 'an Outlook winmail.dat (TNEF) file', 'tnef'],
  [/^%PDF-/, 'a PDF document'],
  [/^MZ[^]{0,62}\0/, 'a Windows executable'],
  [/^\x7fELF/, 'an ELF executable'],
  [/^L\0\0\0\x01\x14\x02\0/, 'a Windows shortcut'],
  [/^7z\xbc\xaf\x27\x1c/, 'a 7z archive'],
  [/^Rar!\x1a\x07/, 'a RAR archive'],
  [/^MSCF\0/, 'a cabinet archive'],
  [/^[^]{257}ustar[\0 ]/, 'a tar archive'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'a picture'],
];

const OFFICE_FOLDERS = [
  ['word/', 'a Word DOCX document'],
  ['xl/', 'an Excel XLSX workbook'],
  ['ppt/', 'a PowerPoint PPTX presentation'],
] as const;

const MAIL_HEADER =
  /^(from|to|cc|subject|date|received|return-path|delivered-to|message-id|mime-version|content-(type|disposition|transfer-encoding))$/i;

/** What kind of file this is, by its content alone. */
export function sniff(bytes: Uint8Array): Sniffed {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const opening = file.toString('latin1', 0, OPENING_SIZE);
  if (/^PK(\x03\x04|\x05\x06|\x07\x08)/.test(opening)) return { kind: 'zip', description: describeZip(file) };
  if (opening.startsWith('\xd0\xcf\x11\xe0')) return { kind: 'compound', description: describeCompoundFile(file) };
  const [, description, kind = 'other'] = SIGNATURES.find(([signature]) => signature.test(opening)) ?? [];
  if (description) return { kind, description };

  if (isMail(textOf(file, MAX_HEADER_BLOCK_SIZE))) return { kind: 'eml', description: 'a mail message' };
  return { kind: 'other', description: file.length === 0 ? 'an empty file' : describeText(textOf(file, OPENING_SIZE)) };
}

/** Whether a compound file has the streams of an Outlook message. */
export function hasMessageStreams(file: Buffer): boolean {
  return hasStreamName(file, '__substg1.0_');
}

/** Searches for bytes: Node's own UTF-16 search can loop for ever in a buffer that starts at an odd address. */
function hasStreamName(file: Buffer, name: string): boolean {
  return file.includes(Buffer.from(name, 'utf16le'));
}

function describeCompoundFile(file: Buffer): string {
  const isMessage = hasMessageStreams(file) && !hasStreamName(file, 'WordDocument\0');
  return isMessage ? 'an Outlook message' : 'a Word 97 document or other OLE compound file';
}

/** Looks only at the zip's own directory, since a stored member may hold the same names. */
function describeZip(file: Buffer): string {
  const end = file.lastIndexOf('PK\x05\x06', -1, 'latin1');
  const directory = file.subarray(end >= 0 && end + 20 <= file.length ? file.readUInt32LE(end + 16) : 0);
  const office = directory.includes('[Content_Types].xml') && OFFICE_FOLDERS.find(([name]) => directory.includes(name));
  return office ? office[1] : 'a zip archive';
}

function textOf(file: Buffer, size: number): string {
  const isUtf16 = file[0] === 0xff && file[1] === 0xfe;
  return isUtf16 ? file.toString('utf16le', 2, size) : file.toString('latin1', 0, size).replace(/^\xef\xbb\xbf/, '');
}

/** Mail opens with a block of headers. Two well-known ones tell it from other text with colons. */
function isMail(text: string): boolean {
  const headerLine = /(?:([!-9;-~]+)[ \t]*:|[ \t]|>?From )(.*)\r*\n?/y;
  headerLine.lastIndex = Math.max(0, text.search(/\S/));
  const known = new Set<string>();
  for (let line = headerLine.exec(text); line; line = headerLine.exec(text)) {
    const [, name = '', value = ''] = line;
    if (!MAIL_HEADER.test(name)) continue;
    if (known.add(name.toLowerCase()).size === 2 || /^\s*multipart\//i.test(value)) return true;
  }
  return false;
}

function describeText(text: string): string {
  if (/[\0-\x08\x0e-\x19]/.test(text)) return 'binary data';
  if (/<(!doctype html|html|head|body)\b/i.test(text)) return 'an HTML page';
  return /^\s*<\?xml\b/.test(text) ? 'an XML document' : 'plain text';
}
