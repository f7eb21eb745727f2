import { crc32, deflateSync } from 'node:zlib';
import { documentToText, type Paragraph, readDocument, type Span, type Table } from '../../src/document/index.js';

export const rtf = String.raw;

export const text = (content: string, format: Partial<Span> = {}): Span => ({ type: 'text', text: content, ...format });

export const paragraph = (content: string, format: Partial<Paragraph> = {}): Paragraph => ({
  type: 'paragraph',
  content: content === '' ? [] : [text(content)],
  ...format,
});

export const bytesOf = (source: string): Buffer => Buffer.from(source, 'latin1');
export const textOf = (source: string): string => documentToText(readDocument(bytesOf(source))).trimEnd();
export const firstParagraph = (source: string): Paragraph => readDocument(source).body[0] as Paragraph;
export const firstTable = (source: string): Table => readDocument(source).body[0] as Table;

export function pngChunk(type: string, data: Buffer): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), bytesOf(type), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** Two grey pixels, side by side. */
export function png(...extraChunks: Buffer[]): Buffer {
  return Buffer.concat([
    bytesOf('\x89PNG\r\n\x1a\n'),
    pngChunk('IHDR', Buffer.from([0, 0, 0, 2, 0, 0, 0, 1, 8, 0, 0, 0, 0])),
    ...extraChunks,
    pngChunk('IDAT', deflateSync(Buffer.from([0, 0x40, 0xc0]))),
    pngChunk('IEND', Buffer.alloc(0)),
  ]);
}

/** The structure of a JPEG of 3 by 2 pixels, whose scan has a stuffed zero and a restart marker. */
export function jpeg(extraHex = ''): Buffer {
  return Buffer.from(`ffd8${extraHex}ffc0000b080002000301011100ffda0008010100003f0012ff0034ffd056ffd9`, 'hex');
}

export const pict = (image: Buffer, words = rtf`\pngblip`): string => rtf`{\pict${words} ${image.toString('hex')}}`;
