/** An Outlook `.msg` file (MS-OXMSG): a storage for each attachment, and a stream for each property, named by its tag. */
import type { CFileSet, CFolder } from '@kenjiuno/msgreader/lib/Reader.js';
import type { Budget } from './budget.js';
import { decompressRtf } from './compressed-rtf.js';
import { damaged } from './fault.js';
import { hasMessageStreams } from './sniff.js';
import type { Part, ReadContext } from './types.js';

const PROPERTY_PREFIX = '__substg1.0_';
const ATTACHMENT_PREFIX = '__attach_version1.0_';
const TAG = { compressedRtf: '10090102', attachedData: '37010102', attachedObject: '3701000D' };
/** The long file name, the short one and the display name. */
const NAME_PROPERTIES = ['3707', '3704', '3001'];
const ENCODING_BY_TYPE = [
  ['001F', 'utf-16le'],
  ['001E', 'windows-1252'],
] as const;
const MAX_NAME_SIZE = 4096;

/** Any other compound file has no parts. */
export async function* readOutlookMessage(bytes: Buffer, { budget }: ReadContext): AsyncGenerator<Part> {
  if (!hasMessageStreams(bytes)) return;
  const { openStorage } = await import('./outlook-storage.js');
  yield* messageParts(openStorage(bytes), budget, bytes.length);
}

function* messageParts(message: CFolder, budget: Budget, fileSize: number): Generator<Part> {
  const readStream = (stream: CFileSet): Uint8Array => {
    if (stream.length < 0 || stream.length > fileSize) throw damaged('its stated size is more than the whole message');
    budget.spendBytes(stream.length);
    return stream.provider();
  };

  const body = property(message.fileNameSets(), TAG.compressedRtf);
  if (body?.length) yield { name: 'body.rtf', read: () => decompressRtf(readStream(body), budget) };

  const attachments = message.subFolders().filter(({ name }) => name.toLowerCase().startsWith(ATTACHMENT_PREFIX));
  for (const [position, attachment] of attachments.entries()) {
    const streams = attachment.fileNameSets();
    const name = attachmentName(streams) || `attachment-${position + 1}`;
    const data = property(streams, TAG.attachedData);
    const object = property(attachment.subFolders(), TAG.attachedObject);
    if (data) yield { name, read: () => readStream(data) };
    if (object) yield { name, description: 'an attached Outlook item', parts: messageParts(object, budget, fileSize) };
  }
}

function property<Entry extends { name: string }>(entries: readonly Entry[], tag: string): Entry | undefined {
  const wanted = (PROPERTY_PREFIX + tag).toLowerCase();
  return entries.find(({ name }) => name.toLowerCase() === wanted);
}

function attachmentName(streams: readonly CFileSet[]): string | undefined {
  for (const id of NAME_PROPERTIES) {
    for (const [type, encoding] of ENCODING_BY_TYPE) {
      const stream = property(streams, id + type);
      if (!stream || stream.length <= 0 || stream.length > MAX_NAME_SIZE) continue;
      return new TextDecoder(encoding).decode(stream.provider()).split('\0', 1)[0];
    }
  }
  return undefined;
}
