import { beforeAll, describe, expect, test } from 'vitest';
import { openPage } from '../support/browser.ts';
import { lacks } from '../support/needs.js';
import { linkTo, namespace, proxyServer } from '../support/proxy.ts';

const MARKUP = '<img id="marker" src="x"><script>document.title = "ran"</script>';
const PAGES = {
  query: '',
  help: 'help.html',
  values: '12345/report?noredirect',
  'no-values': '12345/report?type=NONE',
  'not-found': '12345/12345/report.',
  inactive: '777/report',
};

describe.skipIf(lacks('Chromium'))("the proxy's pages in a browser", () => {
  let server;

  beforeAll(async () => {
    server = await proxyServer({
      serverConfig: {
        auto_homed_prefixes: ['0.NA/12345', '0.NA/0.NA'],
        http_config: { contact: 'desk@library.example' },
      },
    });
    const admin = { format: 'admin', value: { handle: '12345/ADMIN', index: 300, permissions: '011111110011' } };
    const values = [
      linkTo(`collections/${'0123456789abcdef'.repeat(6)}`),
      { type: 'EMAIL', data: 'archive@library.example' },
      { type: `<b id="marker">`, data: MARKUP },
      { type: 'CHECKSUM', data: { format: 'hex', value: '00ff10e3'.repeat(8) } },
      { index: 100, type: 'HS_ADMIN', data: admin },
    ];
    await server.store(values, '12345/report');
    // Another origin than the proxy's, which a form-action policy would block.
    await server.store([{ type: 'URL', data: `https://127.0.0.1:${server.httpPort}/help.html` }], '12345/é b');
    const message = `<statusmsg><![CDATA[The archive closed in 2006. ${MARKUP}]]></statusmsg>`;
    await server.store([namespace(`<status>inactive</status>${message}<contact>old@a.example</contact>`)], '0.NA/777');
  });

  test.each([
    { look: 'light', colorScheme: 'light', width: 1000, background: 'rgb(255, 255, 255)' },
    { look: 'dark', colorScheme: 'dark', width: 1000, background: 'rgb(20, 24, 29)' },
    { look: 'phone', colorScheme: 'light', width: 320, background: 'rgb(255, 255, 255)' },
  ])(
    'each page is styled, fits, and stays within its policy: $look',
    async ({ look, colorScheme, width, background }) => {
      const page = await openPage({ colorScheme, viewport: { width, height: 600 } });
      const trouble = [];
      page.on('console', (message) => /Content.Security.Policy/.test(message.text()) && trouble.push(message.text()));
      page.on('request', (request) => request.url().startsWith(server.url) || trouble.push(request.url()));
      for (const [name, path] of Object.entries(PAGES)) {
        const response = await page.goto(`${server.url}/${path}`);
        expect(response.headers()['content-security-policy']).toMatch(/^default-src 'none'(?!.*unsafe)/);
        const facts = await page.evaluate(() => ({
          background: getComputedStyle(document.body).backgroundColor,
          overflows: document.documentElement.scrollWidth > innerWidth,
          headings: document.querySelectorAll('main h1').length,
          foreign: document.querySelectorAll('#marker, script').length,
          logoShows: document.querySelector('header img').naturalWidth > 0,
        }));
        expect(facts, name).toEqual({ background, overflows: false, headings: 1, foreign: 0, logoShows: true });
        const folder = process.env.HDL_TEST_SCREENSHOTS;
        if (folder) await page.screenshot({ path: `${folder}/${look}-${name}.png`, fullPage: true });
      }
      expect(trouble).toEqual([]);
    },
  );

  test('the form redirects, or shows the values', async () => {
    const page = await openPage();
    await page.goto(server.url);
    await page.getByLabel('Handle', { exact: true }).fill(' hdl:12345/é b ');
    await page.keyboard.press('Enter');
    await page.waitForURL(`https://127.0.0.1:${server.httpPort}/help.html`);
    await page.goto(server.url);
    await page.getByLabel('Handle', { exact: true }).fill('12345/report');
    await page.getByLabel('Show the values').check();
    await page.getByRole('button', { name: 'Resolve' }).click();
    expect(await page.getByRole('row', { name: 'marker' }).textContent()).toContain(MARKUP);
  });

  test('the not-found page leads to the mended handle', async () => {
    const page = await openPage();
    await page.goto(`${server.url}/12345/12345/é b).`);
    await page.getByRole('link', { name: '12345/é b', exact: true }).click();
    await page.waitForURL(`https://127.0.0.1:${server.httpPort}/help.html`);
    expect(await page.title()).toBe('About handles');
  });

  test('the icon is an image that a browser can read', async () => {
    const page = await openPage();
    await page.goto(server.url);
    const width = await page.evaluate(async () => {
      const image = Object.assign(new Image(), { src: '/favicon.ico' });
      await image.decode();
      return image.naturalWidth;
    });
    expect(width).toBe(16);
  });
});
