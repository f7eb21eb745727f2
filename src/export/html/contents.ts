/** What a document carries and points to, and what it says of itself. */
import type { EmbeddedObject, Link } from '../../artifacts/facts.js';
import { defang } from '../../printable.js';
import type { Report } from '../report.js';
import { type Content, type Html, markup } from './markup.js';
import { note, pairs } from './page.js';
import { counted, grouped, offsetText, shortened } from './wording.js';

const LONGEST_VALUE = 600;
const MOST_STREAMS = 20;

const INFO_LABELS = new Map([
  ['creatim', 'Created'],
  ['revtim', 'Revised'],
  ['printim', 'Printed'],
  ['buptim', 'Backed up'],
  ['doccomm', 'Comment'],
  ['hlinkbase', 'Link base'],
]);

export function objectList(objects: readonly EmbeddedObject[], most: number): Html {
  const items = objects.slice(0, most).map((object) => {
    const { className, format, offset, size, fileSize, streams = [] } = object;
    const streamNames = streams.slice(0, MOST_STREAMS).map(({ name }) => name);
    return markup`
      <h3>${shown(className) || 'No class'} <span class="muted">${format}, ${counted(size, 'byte')} at ${offsetText(offset)}</span></h3>
      ${pairs([
        ['Declared as', object.declaredClass !== className && shown(object.declaredClass)],
        ['Held in', object.destination !== 'objdata' && code(`\\${object.destination}`)],
        ['CLSID', code(object.clsid)],
        ['SHA-256', code(object.sha256)],
        [
          'File',
          [
            shown(object.fileName),
            fileSize !== undefined && markup` <span class="muted">${counted(fileSize, 'byte')}</span>`,
          ],
        ],
        ['File SHA-256', code(object.fileSha256)],
        ['Source path', code(object.sourcePath)],
        ['Temporary path', code(object.tempPath)],
        ['Streams', code(streamNames.join(', ') + (streams.length > MOST_STREAMS ? ', …' : ''))],
      ])}`;
  });
  return markup`${items}${restNote(objects.length - most)}`;
}

export function linkList(links: readonly Link[], most: number): Html {
  const entries = links
    .slice(0, most)
    .map(({ kind, via, target }) => [shortened(via ?? kind, 20), code(target)] as const);
  return markup`${pairs(entries)}${restNote(links.length - most)}`;
}

export function metadataList({ info, properties, revisionAuthors, rsids }: Report, most: number): Html | undefined {
  const labelOf = (word: string): string => INFO_LABELS.get(word) ?? word.replace(/^./, (first) => first.toUpperCase());
  const entries = [
    ...Object.entries(info).map(([word, value]) => [labelOf(word), value]),
    ['Revised by', revisionAuthors.join(', ')],
    ['RSIDs', rsids.length > 0 ? grouped(rsids.length) : ''],
    ...properties.map(({ name, value }) => ['Property', `${name}: ${value}`]),
  ].filter(([, value]) => value);
  if (entries.length === 0) return undefined;
  const shownEntries = entries.slice(0, most).map(([label, value]) => [label!, shown(value)] as const);
  return markup`${pairs(shownEntries)}${restNote(entries.length - most)}`;
}

function shown(text = ''): Content {
  return text && markup`<bdi>${shortened(defang(text), LONGEST_VALUE)}</bdi>`;
}

function code(text = ''): Content {
  return text && markup`<code>${shown(text)}</code>`;
}

function restNote(count: number): Content {
  return count > 0 && note(`${grouped(count)} more are left out; --format json lists them all.`);
}
