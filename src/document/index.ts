export { disarm, type Disarmed } from './disarm.js';
export { documentFromHtml } from './from-html.js';
export { documentToHtml, type HtmlOptions } from './html.js';
export type * from './model.js';
export { readDocument, readDocumentStream, type ReadOptions } from './read.js';
export { documentToText } from './text.js';
export { documentToRtf } from './write.js';
