// Headless Chromium, started once for a test file that asks for a page.
import { atEnd } from './hdl.ts';
import { chromiumPath } from './needs.js';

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

let browser;

async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  const launched = await chromium.launch({ executablePath: chromiumPath, args: FLAGS });
  atEnd(() => launched.close());
  return launched;
}

/** A Playwright page with its own cookies and storage. The options are those of a browser context. */
export async function openPage(options = {}) {
  browser ??= launchBrowser();
  return (await browser).newPage({ ignoreHTTPSErrors: true, ...options });
}
