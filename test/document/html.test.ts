import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type DocumentDraft, documentToHtml, type HtmlOptions, readDocument } from '../../src/document/index.js';
import { chromiumPath, launchBrowser, openWatched } from '../support/browser.js';
import { bytesOf, paragraph, pict, png, rtf, text } from './samples.js';

const fragment = (source: string, options?: HtmlOptions): string =>
  documentToHtml(readDocument(source), { fragment: true, ...options });

describe('the preview', () => {
  it('is a page with a policy that forbids loading', () => {
    expect(documentToHtml({ body: [] })).toMatch(
      /^<!doctype html>.*Content-Security-Policy" content="default-src 'none'/s,
    );
  });

  it('takes a template, a title and a paragraph tag', () => {
    const options: HtmlOptions = { template: ({ head, body }) => `${head}|${body}`, title: '<t>', paragraphTag: 'div' };
    expect(documentToHtml({ body: [paragraph('a')] }, options)).toMatch(
      /<title>&lt;t&gt;<\/title>\|.*<div style="margin:0">a<\/div>/,
    );
  });

  it('refuses a paragraph tag that is not a plain container', () => {
    expect(() => fragment('a', { paragraphTag: 'script' as 'p' })).toThrow(/paragraph tag/);
  });

  it('leaves fonts out on request', () => {
    const source = rtf`{\fonttbl{\f1\fmodern Courier New CE;}}\f1 a`;
    expect(fragment(source)).toContain("font-family:'Courier New',monospace");
    expect(fragment(source, { fonts: false })).not.toContain('font-family');
  });

  it('shows hidden text and marks it', () => {
    expect(fragment(rtf`{\v secret}`)).toMatch(/dashed[^>]*title="Hidden text">secret</);
  });

  it("shows a link's target, defanged, and no anchor", () => {
    const html = fragment(rtf`{\field{\*\fldinst HYPERLINK "https://a.example/"}{\fldrslt here}}`);
    expect(html).toContain('&lt;hxxps://a[.]example/&gt;');
    expect(html).not.toMatch(/<a\b|href/);
  });

  it('has a placeholder for an object and for a picture that is not what it claims', () => {
    const html = fragment(rtf`{\object{\*\objclass Package}}{\pict\emfblip 00}${pict(bytesOf('<svg/>'))}`);
    expect(html).toMatch(/>Object: Package<.*>Picture \(EMF\)<.*>Picture</);
    expect(html).not.toContain('<img');
  });

  it("applies a draft's styles", () => {
    const styles = [
      { name: 'Title', type: 'paragraph', paragraph: { align: 'center', heading: 1 }, text: { bold: true } },
    ] as const;
    expect(documentToHtml({ styles, body: [paragraph('a', { style: 'Title' })] })).toMatch(
      /text-align:center" role="heading".*font-weight:bold">a</,
    );
  });

  it('turns automatic text white on a dark ground', () => {
    expect(documentToHtml({ body: [paragraph('a', { background: '#000040' })] })).toContain(
      'background:#000040;color:#fff',
    );
  });

  it('spans columns and rows', () => {
    const html = fragment(
      rtf`\trowd\clvmgf\cellx900\cellx2700\intbl a\cell b\cell\row\trowd\clvmrg\cellx900\cellx1800\cellx2700\cell c\cell d\cell\row`,
    );
    expect(html.match(/<td( \w+span="\d")?/g)).toEqual(['<td rowspan="2"', '<td colspan="2"', '<td', '<td']);
  });

  it('shows text that lies in the lower part of a merged cell', () => {
    expect(fragment(rtf`\trowd\cellx900\intbl a\cell\row\trowd\clvmrg\cellx900 tucked\cell\row`)).toContain('tucked');
  });

  it('stays within a length, with balanced tags, whole entities and a notice', () => {
    const source = rtf`${pict(png())}\intbl{\b ${'"&'.repeat(500)}}\cell\row`.repeat(3);
    for (let maxLength = 200; maxLength < 3000; maxLength += 37) {
      const html = fragment(source, { maxLength });
      expect(html.length).toBeLessThanOrEqual(maxLength);
      expect(html).toContain('left out');
      expect(html).not.toMatch(/&[a-z]*</);
      expect(html.match(/<(?!\/|col|img|br|hr)/g)).toHaveLength(html.match(/<\//g)!.length);
    }
  });
});

describe.skipIf(!chromiumPath)('in Chromium', () => {
  const ATTACKS = [
    '</title></style></span></p></div><script>alert(1)</script><img src="https://a.invalid/i" onerror="alert(2)">',
    '" onmouseover="alert(3)" autofocus tabindex="0" onfocus="alert(4)',
    "');background:url(https://a.invalid/c);position:fixed;a:('",
    "', x\\27 \n}*{background:url(https://a.invalid/d)}/*",
    '<meta http-equiv="refresh" content="0;url=https://a.invalid/"><iframe src="https://a.invalid/f">',
    'javascript:alert(5)',
  ];
  const INERT_TAGS = [
    'DIV',
    'P',
    'SPAN',
    'SUP',
    'SUB',
    'BR',
    'HR',
    'IMG',
    'TABLE',
    'COLGROUP',
    'COL',
    'TBODY',
    'TR',
    'TD',
  ];
  const INERT_ATTRIBUTES = ['style', 'title', 'dir', 'role', 'aria-level', 'colspan', 'rowspan', 'src', 'alt'];

  function hostileFile(attack: string): DocumentDraft {
    const markup = bytesOf(attack).toString('hex').replace(/../g, "\\'$&");
    return readDocument(rtf`{\rtf1\deff0{\fonttbl{\f0 ${markup};}{\f1 1${markup};}}{\stylesheet{\s1 ${markup};}}{\info{\title ${markup}}}
{\header ${markup}}{\footer ${markup}}{\listtext ${markup}}\s1\f1\fs99999\li-99999 ${markup}{\v ${markup}}{\footnote ${markup}}
{\*\annotation ${markup}}{\field{\*\fldinst HYPERLINK "https://a.invalid/${markup}"}{\fldrslt ${markup}}}{\object{\*\objclass ${markup}}}
{\field{\*\fldinst INCLUDEPICTURE "https://a.invalid/p"}{\fldrslt${pict(bytesOf(attack))}}}{\*\htmltag ${markup}}
{\shp{\*\shpinst{\shptxt ${markup}}}}${pict(png())}\par\intbl ${markup}\cell\row}`);
  }

  /** A model from JSON can hold a string wherever its type has a number or a keyword. */
  function hostileModel(attack: string): DocumentDraft {
    const all = (names: string): object => Object.fromEntries(names.split(' ').map((name) => [name, attack]));
    const content = [
      text(attack, all('font size color background script caps direction')),
      { type: 'picture', ...all('format width height data') },
      { type: 'picture', ...all('format width height'), data: png().toString('base64') },
    ];
    const block = {
      type: 'paragraph',
      content,
      ...all('align leftIndent firstLineIndent spaceBefore lineSpacing background heading direction borders'),
    };
    const cell = { content: [block], ...all('width background verticalAlign borders') };
    return {
      page: all('width marginLeft marginTop'),
      fonts: [all('name family')],
      defaultFont: attack,
      body: [block, { type: 'table', rows: [{ cells: [cell], ...all('leftIndent align direction') }] }],
    } as unknown as DocumentDraft;
  }

  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  it.each([
    ['a page', false],
    ['a fragment, which has no policy to guard it,', true],
  ])('%s runs no script and makes no request', async (_, isFragment) => {
    for (const attack of ATTACKS) {
      const [file, model] = [hostileFile(attack), hostileModel(attack)];
      const html =
        documentToHtml(file, { fragment: isFragment, title: attack }) + documentToHtml(model, { fragment: true });
      const { page, requests, dialogs, errors } = await openWatched(browser, html);
      await page.locator('[title^="Link to"]').dispatchEvent('click');
      const elements = await page.locator('body *').evaluateAll((all) =>
        all.map((element) => ({
          tag: element.tagName,
          names: element.getAttributeNames(),
          css: element.style.cssText,
          width: (element as unknown as { naturalWidth?: number }).naturalWidth,
        })),
      );
      expect(INERT_TAGS).toEqual(expect.arrayContaining(elements.map(({ tag }) => tag)));
      expect(INERT_ATTRIBUTES).toEqual(expect.arrayContaining(elements.flatMap(({ names }) => names)));
      expect(elements.filter(({ css }) => /url\(|position:/.test(css))).toEqual([]);
      expect(elements.filter(({ tag }) => tag === 'IMG').map(({ width }) => width)).toEqual([2, 2, 2]);
      expect(await page.locator('body').textContent()).toContain(attack);
      expect({ requests, dialogs, errors, url: page.url() }).toEqual({
        requests: [],
        dialogs: [],
        errors: [],
        url: 'about:blank',
      });
      await page.close();
    }
  });

  it('is watched by a test that would notice a script and a request', async () => {
    const { requests, dialogs } = await openWatched(browser, ATTACKS[0]!);
    expect(dialogs).toContain('1');
    expect(requests).toEqual(['https://a.invalid/i']);
  });
});
