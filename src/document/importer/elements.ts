/** What each HTML element means, said as the CSS that a browser gives it. */
import type { Style } from '../model.js';
import { type Css, parseCss } from './inline-css.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

const MONOSPACE = 'font-family:monospace';

const ELEMENT_CSS = new Map(
  Object.entries({
    'b strong': 'font-weight:bold',
    'i em cite var': 'font-style:italic',
    'u ins': 'text-decoration:underline',
    's strike del': 'text-decoration:line-through',
    'code kbd samp tt pre': MONOSPACE,
    sup: 'vertical-align:super',
    sub: 'vertical-align:sub',
    mark: 'background:yellow',
    small: 'font-size:83%',
    p: 'margin-bottom:8pt',
    'center caption': 'text-align:center',
    th: 'font-weight:bold;text-align:center',
    'blockquote dd ul ol': 'margin-left:36pt',
  }).flatMap(([names, css]) => names.split(' ').map((name) => [name, css] as const)),
);

/** The attributes that older HTML has for CSS properties. */
const ATTRIBUTE_PROPERTIES = {
  align: 'text-align',
  dir: 'direction',
  color: 'color',
  face: 'font-family',
  bgcolor: 'background',
  width: 'width',
  height: 'height',
};

export const BLOCK_ELEMENTS: ReadonlySet<string> = new Set(
  `p div h1 h2 h3 h4 h5 h6 ul ol li dl dt dd pre blockquote center hr table caption tr td th section article header
   footer main nav aside address figure figcaption`.split(/\s+/),
);

export const UNSHOWN_ELEMENTS: ReadonlySet<string> = new Set(['script', 'style', 'title', 'template', 'iframe']);

export const HEADING_STYLES: readonly Style[] = [24, 18, 14, 12, 10, 8].map((size, index) => ({
  name: `heading ${index + 1}`,
  type: 'paragraph',
  paragraph: { spaceBefore: 240, spaceAfter: 120, heading: index + 1 },
  text: { size, bold: true },
}));

export function cssOf(name: string, attributes: Attributes): Css {
  const css = parseCss(
    name === 'a' && attributes.href ? 'color:blue;text-decoration:underline' : ELEMENT_CSS.get(name),
  );
  for (const [attribute, property] of Object.entries(ATTRIBUTE_PROPERTIES)) {
    if (attributes[attribute]) css.set(property, attributes[attribute]);
  }
  if (attributes.hidden !== undefined) css.set('display', 'none');
  return new Map([...css, ...parseCss(attributes.style)]);
}
