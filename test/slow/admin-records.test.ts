import { createPublicKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { HOSTILE, openAdmin, signedInAdmin, upload, valuesOf } from '../support/admin.ts';
import { fixture } from '../support/hdl.ts';
import { lacks } from '../support/needs.js';
import { restServer } from '../support/rest.ts';
import { launchServer } from '../support/servers.ts';
import { grant, urlJson } from '../support/values.ts';

describe.skipIf(lacks('Chromium'))('records in the browser admin', () => {
  let server;
  beforeAll(async () => {
    server = await restServer({ start: launchServer });
  });

  const stored = (handle) => valuesOf(server, handle);
  const dataAt = async (handle, at) => (await stored(handle)).find(({ index }) => index === at)?.data.value;
  const hostileHandle = () => server.freshHandle(`a/../ü ?#%41+${HOSTILE}`);

  async function editing(values, as?) {
    const handle = await server.put(hostileHandle(), values);
    const admin = await signedInAdmin(server, as);
    await admin.go('handle', { handle });
    const add = async (type) => {
      await admin.press('Add value');
      await admin.field('Type').fill(type);
    };
    return { ...admin, handle, add };
  }

  test('anyone looks up public values, and hostile text stays text', async () => {
    const handle = await server.put(hostileHandle(), [
      urlJson('javascript:window.hacked=1'),
      { index: 2, type: HOSTILE, data: `${HOSTILE}\u202e`, references: [{ handle: HOSTILE, index: 1 }] },
      { index: 3, type: 'NOTE', data: 'for staff', permissions: '1100' },
    ]);
    const { page, field, see } = await openAdmin(server);
    await field('Handle').fill(`hdl:${encodeURIComponent(handle)}`);
    await page.keyboard.press('Enter');
    await see(`${HOSTILE}\\u202e`);
    expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe(handle);
    expect(await page.locator('a[href^="javascript"]').count()).toBe(0);
    expect(await page.getByText('for staff').count()).toBe(0);
  });

  test('creates, never replaces, mints and copies', async () => {
    const handle = hostileHandle();
    const { page, go, field, press, see, save } = await signedInAdmin(server);
    await go('handle', { handle });
    await page.getByRole('link', { name: 'Create it' }).click();
    await field('URL').fill('https://example.org/new');
    await press('Add value');
    await field('Type').fill('HS_SECKEY');
    await field('Secret').fill(HOSTILE);
    await save('Done');
    await press('Create handle');
    await see('3 values');
    expect(await stored(handle)).toMatchObject([
      { index: 1, data: { value: 'https://example.org/new' } },
      grant({ handle: '12345/ADMIN', index: 300 }),
      { index: 300, data: { value: HOSTILE }, permissions: '1100' },
    ]);

    await page.getByRole('link', { name: 'Copy' }).click();
    await field('Suffix').fill(handle.slice(6));
    await press('Create handle');
    await see(/already exists/i);
    await field('Suffix').fill('pre-');
    await field('Mint a UUID').check();
    await press('Create handle');
    await see('2 values');
    const minted = await page.getByRole('heading', { level: 1 }).textContent();
    expect(minted).toMatch(/^12345\/pre-[\da-f-]{36}$/);
    expect((await stored(minted)).map(({ type }) => type)).toEqual(['URL', 'HS_ADMIN']);
  });

  test('an edit by keyboard keeps all else, also what the user may not read', async () => {
    const user = await server.makeUser();
    const settings = { ttl: '2031-02-03T04:05:06Z', permissions: '0110', references: [{ handle: 'a/b', index: 7 }] };
    const { page, handle, see } = await editing(
      [
        { ...urlJson('https://example.org/old'), ...settings },
        { index: 2, type: 'BLOB', data: { format: 'hex', value: '00ff10' }, ttl: 5 },
        { index: 3, type: 'NOTE', data: 'for staff', permissions: '1100' },
        grant(user, '000000010000'),
      ],
      user,
    );
    const [, ...others] = await stored(handle);
    await see('private values that you may not read');
    const isOnEdit = () => page.evaluate(() => document.activeElement.ariaLabel === 'Edit value 1');
    for (let presses = 0; presses < 12 && !(await isOnEdit()); presses++) await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await page.getByRole('dialog').waitFor();
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.type('https://example.org/new\n');
    await see('Value 1 was saved');
    const [edited, ...kept] = await stored(handle);
    expect(edited).toMatchObject({ ...settings, data: { value: 'https://example.org/new' } });
    expect(kept).toEqual(others);
    expect(await isOnEdit()).toBe(true);
  });

  test('a refusal is shown, and the input stays', async () => {
    const { press, field, page, handle } = await editing([urlJson('https://example.org/old')], await server.makeUser());
    await press('Edit value 1');
    await field('Data').fill('https://example.org/new');
    await press('Save');
    await page.getByRole('alert').waitFor();
    expect(await field('Data').inputValue()).toBe('https://example.org/new');
    expect(await dataAt(handle, 1)).toBe('https://example.org/old');
  });

  test("an edit or a delete stops at someone else's change", async () => {
    const { handle, press, field, see, save } = await editing([urlJson('https://example.org/old')]);
    await press('Edit value 1');
    await field('Data').fill('https://example.org/mine');
    await server.put(handle, [urlJson('https://example.org/theirs'), { index: 2, type: 'DESC', data: HOSTILE }]);
    await press('Save');
    await see('https://example.org/theirs');
    await press('Save anyway');
    expect(await dataAt(handle, 1)).toBe('https://example.org/theirs');
    await field('I have seen these changes').check();
    await save('Save anyway');
    expect([await dataAt(handle, 1), await dataAt(handle, 2)]).toEqual(['https://example.org/mine', HOSTILE]);

    await see('2 values');
    await press('Delete handle');
    await server.put(handle, [urlJson('https://example.org/again')]);
    await press('Delete');
    await see('https://example.org/again');
    expect(await stored(handle)).toHaveLength(1);
    await field('I have seen these changes').check();
    await save('Delete anyway');
    expect(await stored(handle)).toBeUndefined();
  });

  test('edits administrators by named rights, and groups', async () => {
    const { handle, add, field, press, save, see } = await editing([urlJson('x')]);
    await add('HS_ADMIN');
    await field('Admin handle').fill(HOSTILE);
    await press('No rights');
    for (const right of ['read values', 'delete handle', 'modify admin']) await field(right).check();
    await save();
    expect(await dataAt(handle, 100)).toEqual({ handle: HOSTILE, index: 300, permissions: '010010000010' });

    await see('2 values');
    await add('HS_VLIST');
    await press('Add member');
    await press('Add member');
    for (const [n, name] of ['1/a', '1/b', HOSTILE].entries()) await field('Member handle').nth(n).fill(name);
    await press('Remove member 2');
    await save();
    expect((await dataAt(handle, 200)).map((member) => member.handle)).toEqual(['1/a', HOSTILE]);

    await see('3 values');
    await press('Remove value 100');
    await see('last HS_ADMIN');
    await save('Remove');
    expect((await stored(handle)).map(({ index }) => index)).toEqual([1, 200]);
  });

  test('takes only the public half of a key, and generates a pair', async () => {
    const { handle, add, field, press, save, see, downloaded } = await editing([urlJson('x')]);
    await add('HS_PUBKEY');
    await field('Public key file').setInputFiles(fixture('vectors/keys/v7-dsa1024.scheme1.bin'));
    await see('DSA public key, 1024 bits');
    await save();
    expect(await dataAt(handle, 300)).toEqual(
      JSON.parse(readFileSync(fixture('vectors/keys/v7-dsa1024.pub.jwk'), 'utf8')),
    );
    await press('Edit value 300');
    const pem = await downloaded('Generate a key pair');
    await see('RSA public key, 2048 bits');
    await save();
    expect(await dataAt(handle, 300)).toEqual(createPublicKey(pem).export({ format: 'jwk' }));
  });

  test('edits a site, and keeps what the form has no field for', async () => {
    const { site } = (await server.anonymous('GET', '/api/site')).json;
    const file = { ...site, hashFilter: 'kept', attributes: [{ name: 'desc', value: HOSTILE }] };
    const { handle, add, field, save, page } = await editing([urlJson('x')]);
    await add('HS_SITE');
    await field('Load a site file').setInputFiles(upload('siteinfo.json', JSON.stringify(file)));
    await field('IP address').fill('2001:db8::7');
    await field('Port').first().fill('2642');
    await page.getByLabel('Multi-primary').check();
    await save();
    Object.assign(file.servers[0], { address: '2001:db8::7' }).interfaces[0].port = 2642;
    expect(await dataAt(handle, 2)).toEqual({ ...file, multiPrimary: true });
  });

  test('edits locations, and keeps other attributes, elements and comments', async () => {
    const { handle, field, press, save, see } = await editing([
      {
        index: 1,
        type: '10320/loc',
        data: '<locations x="y"><location href="a" view="pdf"/><include>1/b</include></locations>',
      },
      { index: 2, type: '10320/loc', data: '<locations><!-- note --></locations>' },
    ]);
    await press('Edit value 1');
    await field('Weight').fill('0.5');
    await press('Add location');
    await field('Address').last().fill('https://example.org/?a="<&');
    await save();
    expect(await dataAt(handle, 1)).toBe(
      '<locations x="y"><location href="a" view="pdf" weight="0.5"/><include>1/b</include>' +
        '<location href="https://example.org/?a=&quot;&lt;&amp;"/></locations>',
    );
    await press('Edit value 2');
    await see('which the form would drop');
  });

  test('edits binary data, line ends, permissions and the TTL', async () => {
    const { handle, add, field, press, save, see, page } = await editing([{ index: 1, type: 'DESC', data: 'a\r\nb' }]);
    await press('Edit value 1');
    await field('Data').fill('a\nb\nc');
    await page.getByText('Permissions, TTL and references').click();
    await field('Public read').uncheck();
    await field('TTL').fill('60');
    await save();
    expect((await stored(handle))[0]).toMatchObject({ data: { value: 'a\r\nb\r\nc' }, permissions: '1100', ttl: 60 });
    await see('TTL 1 minute');
    await add('BLOB');
    await press('Edit as binary');
    await field('Load from a file').setInputFiles(upload('x', [0, 255, 128]));
    await expect.poll(() => field('Data').inputValue()).toBe('AP+A');
    await save();
    expect(await dataAt(handle, 2)).toBe('AP+A');
  });

  test('shows history as differences, and restores only what was previewed', async () => {
    const { handle, go, field, press, see, page } = await editing([
      urlJson(HOSTILE),
      { index: 300, type: 'HS_SECKEY', data: 'old secret' },
    ]);
    for (let n = 0; n < 20; n++) await server.put(handle, [urlJson(`https://example.org/${n}`)]);
    await server.root('DELETE', `/api/handles/${encodeURIComponent(handle)}`);
    await go('history', { handle });
    await see('Deleted by 300:12345/ADMIN');
    await press('Show older versions');
    await see('Created by');
    expect(await page.getByRole('article').count()).toBe(22);
    expect(await page.content()).not.toContain('old secret');

    await press('Restore what was before');
    await page.getByRole('dialog').getByText('https://example.org/19').waitFor();
    await server.put(handle, [urlJson('https://example.org/meanwhile')]);
    await press('Restore');
    await see('https://example.org/meanwhile');
    expect(await dataAt(handle, 1)).toBe('https://example.org/meanwhile');
    await field('I have seen these changes').check();
    await press('Restore');
    await see('1 value');
    expect(await dataAt(handle, 1)).toBe('https://example.org/19');
  });

  test('says which key a restore leaves out, and brings it back on request', async () => {
    const { handle, go, field, press, see, page } = await editing([
      { index: 300, type: 'HS_SECKEY', data: 'old secret' },
    ]);
    await server.put(handle, [urlJson('https://example.org/')]);
    await go('history', { handle });
    await press('Restore what was before');
    await see('stay out: 300 HS_SECKEY');
    await field('Also bring back replaced secrets, keys and grants').check();
    await page.getByText('stay out').waitFor({ state: 'detached' });
    await press('Restore');
    await see('1 value');
    expect(await dataAt(handle, 300)).toBe('old secret');
  });
});
