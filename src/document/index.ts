export { documentToHtml, type HtmlOptions } from './html.js';
export type * from './model.js';
export { readDocument, readDocumentStream, type ReadOptions } from './read.js';
export { documentToText } from './text.js';
