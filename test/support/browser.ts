import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** The Chromium on PATH, if there is one: `describe.skipIf(!chromiumPath)`. */
export const chromiumPath: string | undefined = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find((path) => existsSync(path));

export function launchBrowser(): Promise<Browser> {
  if (!chromiumPath) throw new Error(`None of ${NAMES.join(', ')} is on PATH.`);
  return chromium.launch({
    executablePath: chromiumPath,
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  });
}

/** A page, and whatever it has done that an inert page must not do. The lists grow while the page is open. */
export interface WatchedPage {
  readonly page: Page;
  /** Every address that it asked for, `data:` apart. No request leaves the browser. */
  readonly requests: readonly string[];
  /** The message of each `alert`, `confirm` or `prompt`. */
  readonly dialogs: readonly string[];
  /** Uncaught errors and console errors, among them each thing that a content security policy blocked. */
  readonly errors: readonly string[];
}

/** Shows HTML with scripts switched on, as a user's browser would. */
export async function openWatched(browser: Browser, html: string): Promise<WatchedPage> {
  const page = await browser.newPage();
  const requests: string[] = [];
  const dialogs: string[] = [];
  const errors: string[] = [];
  await page.context().route('**/*', (route) => route.abort());
  page.context().on('request', (request) => {
    if (!request.url().startsWith('data:')) requests.push(request.url());
  });
  page.on('dialog', (dialog) => {
    dialogs.push(dialog.message());
    void dialog.dismiss();
  });
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => {
    if (message.type() === 'error') errors.push(message.text());
  });
  await page.setContent(html, { waitUntil: 'load' });
  return { page, requests, dialogs, errors };
}
