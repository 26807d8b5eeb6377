import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { HOSTILE, openAdmin, signedInAdmin, upload, valuesOf } from '../support/admin.ts';
import { until } from '../support/hdl.ts';
import { request } from '../support/http.ts';
import { lacks } from '../support/needs.js';
import { makeMirror } from '../support/replication.ts';
import { restServer } from '../support/rest.ts';
import { launchServer } from '../support/servers.ts';
import { urlJson } from '../support/values.ts';

describe.skipIf(lacks('Chromium'))('server tasks in the browser admin', () => {
  let server;
  beforeAll(async () => {
    server = await restServer({ start: launchServer });
  });

  test('homes, lists, searches and unhomes', async () => {
    const { page, go, field, press, see, save } = await signedInAdmin(server);
    await go('prefixes');
    await field('Prefix').fill('777');
    await press('Home');
    await see('0.NA/777');
    for (let n = 0; n < 51; n++) await server.put(`777/${n}${HOSTILE}`, [urlJson(`https://a.example/${n}=${HOSTILE}`)]);

    await page.getByRole('link', { name: '0.NA/777' }).click();
    await see('1–50 of 51');
    await page.getByRole('link', { name: 'Next' }).click();
    await see('51–51 of 51');
    await page.getByRole('listitem').getByRole('link').click();
    await see('1 value');

    await go('search');
    await field('Pattern').fill('https://a.example/50=*');
    await press('Search');
    await see(`777/50${HOSTILE}`);
    expect(await page.getByRole('listitem').count()).toBe(1);

    await go('prefixes');
    await press('Unhome 0.NA/777');
    await save('Unhome');
    expect((await server.root('GET', '/api/prefixes')).json.prefixes).toEqual(['0.NA/12345']);
  });

  async function choose({ go, field }, batch, companions = []) {
    await go('batch');
    await field('Files that it names').setInputFiles(companions);
    await field('Batch file').setInputFiles(batch);
  }

  test('runs a batch with its own identities and files, and never reads the files of the server', async () => {
    const [handle, user] = [server.freshHandle(HOSTILE), await server.makeUser()];
    const keyPath = join(server.dir, 'admpriv.bin');
    const batch = `AUTHENTICATE PUBKEY:300:12345/ADMIN
C:\\keys\\mine.bin

CREATE ${handle}
1 URL 86400 1110 UTF8 https://example.org/
2 BLOB 60 1100 FILE data/blob.bin
3 DESC 86400 1110 UTF8 gone

ADD ${handle}
100 HS_ADMIN 86400 1110 ADMIN 300:010000000000:12345/ADMIN

MODIFY ${handle}
1 URL 86400 1110 UTF8 https://example.org/é

MODIFY ${handle}
9 URL 86400 1110 UTF8 absent

ADD ${handle}
4 KEY 86400 1110 FILE ${keyPath}

REMOVE 3:${handle}
HOME 127.0.0.1:${server.port}:TCP
0.NA/888

UNHOME 127.0.0.1:1:TCP
0.NA/12345

AUTHENTICATE SECKEY:${user.id}
${user.secret}
DELETE ${handle}
AUTHENTICATE PUBKEY:300:12345/ADMIN
${keyPath}
DELETE ${handle}
`;
    const admin = await openAdmin(server);
    const asSavedByNotepad = Buffer.from(`\ufeff${batch.replaceAll('\n', '\r\n')}`, 'utf16le');
    await choose(admin, upload('batch.txt', asSavedByNotepad), [
      upload('mine.bin', readFileSync(keyPath)),
      upload('blob.bin', [0, 255]),
    ]);
    await admin.see('admpriv.bin is not among the chosen files');
    expect(await valuesOf(server, handle)).toBeUndefined();
    await admin.see('8 operations to run');
    await admin.press('Run batch');
    await admin.see('5 of 10 operations succeeded');
    const log = `${await admin.downloaded('Download the log')}`;
    expect(log.match(/(?<===>)\w+\[\d+/g).join(' ')).toBe(
      'SUCCESS[4 SUCCESS[9 SUCCESS[12 FAILURE[15 INVALID[19 SUCCESS[21 SUCCESS[23 FAILURE[26 FAILURE[30 INVALID[31 FAILURE[33',
    );
    expect(await valuesOf(server, handle)).toMatchObject([
      { index: 1, data: { value: 'https://example.org/é' } },
      { index: 2, data: { value: 'AP8=' }, ttl: 60, permissions: '1100' },
      { index: 100, data: { value: { permissions: '000000000010' } } },
    ]);
    expect((await server.root('GET', '/api/prefixes')).json.prefixes).toEqual(['0.NA/12345', '0.NA/888']);
  });

  test('runs a table in a code page as the user, and refuses two files of one name', async () => {
    const handle = server.freshHandle();
    const admin = await signedInAdmin(server);
    await choose(admin, upload('items.csv', Buffer.from(`handle,DESC\n${handle},"café, ""noir"""\n`, 'latin1')));
    await admin.see('legacy code page');
    await admin.field('Encoding').selectOption('windows-1252');
    await admin.press('Run batch');
    await admin.see('1 of 1 operation succeeded');
    expect((await valuesOf(server, handle)).map(({ data }) => data.value.handle ?? data.value)).toEqual([
      'café, "noir"',
      '12345/ADMIN',
    ]);

    await choose(admin, upload('b', 'CREATE 12345/x\n1 A 1 1110 FILE a/k\n2 A 1 1110 FILE b/k\n'), [upload('k', 'x')]);
    await admin.see('cannot tell apart');
  });

  test('a batch stops when asked, and when the server no longer answers', async () => {
    const admin = await signedInAdmin(server);
    const batch = upload('b', 'DELETE 12345/a\nDELETE 12345/b\n');
    const held = [];
    await admin.page.route('**/api/handles/*', (route) => held.push(route));
    await choose(admin, batch);
    await admin.press('Run batch');
    await until(() => held.length === 1);
    await admin.press('Stop');
    await held[0].continue();
    await admin.see('Stopped');
    await choose(admin, { ...batch, name: 'again' });
    await admin.press('Run batch');
    await (await until(() => held[1])).abort();
    await admin.see('The batch stopped at line 1');
    expect(held).toHaveLength(2);
  });

  test("plots the request rate, and shows a mirror's lag", async () => {
    const mirror = await makeMirror(server);
    await launchServer(mirror.dir);
    await until(async () => (await request(mirror.httpPort, 'GET', '/api/handles/12345/ADMIN')).status === 200);
    const { page, go, see } = await signedInAdmin(mirror);
    await go('status');
    await see('Healthy');
    await page
      .getByRole('region', { name: 'Mirror lag' })
      .getByText(/seconds? behind/)
      .waitFor();
    await page.getByRole('img', { name: /Requests per second. The peak is (?!0\.0)\d/ }).waitFor();
  });

  test('every view fits a phone, in dark mode', async () => {
    const handle = await server.put(server.freshHandle('x'.repeat(200)), [
      urlJson(`https://example.org/${'y'.repeat(300)}`),
    ]);
    const { page, go } = await signedInAdmin(server, undefined, {
      viewport: { width: 360, height: 700 },
      colorScheme: 'dark',
    });
    for (const view of ['', 'handle', 'history', 'list', 'search', 'create', 'batch', 'prefixes', 'status']) {
      await go(view, { handle, match: 'URL=*yyy' });
      await page.locator('.card:visible').first().waitFor();
      await page.locator('.loading').first().waitFor({ state: 'detached' });
      expect([view, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([view, 360]);
    }
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(20, 24, 29)');
  });
});
