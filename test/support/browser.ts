// Headless Chromium, started once for a test file that asks for a page.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { atEnd } from './hdl.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // No page, and not the browser itself, can reach beyond this machine.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

const folders = (process.env.PATH ?? '').split(delimiter);
const executablePath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);

export const hasBrowser = executablePath !== undefined;
if (!hasBrowser) {
  if (process.env.HDL_TEST_ALL === '1') throw new Error('HDL_TEST_ALL is set, but Chromium is not on the PATH.');
  console.warn('Chromium is not on the PATH, so the browser tests are skipped.');
}

let browser;

async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  const launched = await chromium.launch({ executablePath, args: FLAGS });
  atEnd(() => launched.close());
  return launched;
}

/** A Playwright page with its own cookies and storage. The options are those of a browser context. */
export async function openPage(options = {}) {
  browser ??= launchBrowser();
  return (await browser).newPage({ ignoreHTTPSErrors: true, ...options });
}
