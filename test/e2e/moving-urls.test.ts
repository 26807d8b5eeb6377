import { readdirSync } from 'node:fs';
import { makeValue } from '@hdl/core';
import { beforeAll, describe, expect, test } from 'vitest';
import { recordsOf, testRewriteAndReverse } from '../support/batch.ts';
import { hdl, scratchFolder } from '../support/hdl.ts';
import { runningServer } from '../support/servers.ts';
import { urlValue } from '../support/values.ts';
import { webSite } from '../support/web-site.ts';

let server;
let records;
beforeAll(async () => {
  server = await runningServer();
  records = await recordsOf(server);
});

const urlOf = async (handle) => String((await records.read(handle))[0].data);

describe('rewrite-urls', () => {
  const rewrite = (from, to, flags, options) =>
    hdl(['rewrite-urls', '12345', '--from', from, '--to', to, ...flags, ...server.asAdmin], options);

  testRewriteAndReverse(() => server);

  test('changes nothing in a dry run, or without consent', async () => {
    await records.create('12345/asked', urlValue('https://c.example/1'));
    const cwd = scratchFolder();
    const attempt = (flags, input = '') => rewrite('https://c.example', 'https://d.example', flags, { cwd, input });
    expect(await attempt(['--dry-run'])).toMatchObject({
      status: 0,
      stdout: '12345/asked [1] https://c.example/1 -> https://d.example/1\n',
    });
    expect(await attempt([])).toMatchObject({ status: 1, stderr: expect.stringContaining('--yes') });
    expect((await attempt(['--yes', '--undo-file', 'absent/undo.batch'])).stderr).toContain('Cannot write');
    expect([await urlOf('12345/asked'), readdirSync(cwd)]).toEqual(['https://c.example/1', []]);

    const { summary } = JSON.parse((await attempt(['--json'], 'y\n')).stdout);
    expect(summary).toMatchObject({ urlsChanged: 1, undoFile: expect.stringContaining(readdirSync(cwd)[0]) });
    expect(await urlOf('12345/asked')).toBe('https://d.example/1');
  });

  test('lists what it must leave alone, and changes the rest', async () => {
    await records.create('12345/frozen', urlValue('https://e.example/r/1', { permissions: 0b1010 }));
    await records.create('12345/twice', urlValue('https://e.example/r/r/2'));
    await records.create('12345/ends in a space ', urlValue('https://e.example/r/3'));
    await records.create('12345/plain', urlValue('https://e.example/r/4'));
    const { status, stdout, stderr } = await rewrite('https://e.example/r', 'https://e.example', ['--yes'], {
      cwd: scratchFolder(),
    });
    expect([status, stdout]).toEqual([1, '12345/plain [1] https://e.example/r/4 -> https://e.example/4\n']);
    expect(stderr.match(/^Left alone: /gm)).toHaveLength(3);
    expect(await urlOf('12345/twice')).toBe('https://e.example/r/r/2');
  });

  test('an address without a scheme is wrong usage', async () => {
    expect(await rewrite('a.example', 'https://b.example', [], {})).toMatchObject({ status: 2 });
  });
});

// These have a prefix of their own, so that no link leads anywhere but to the loopback site.
describe('linkcheck', () => {
  let site;
  const linkcheck = (...flags) => hdl(['linkcheck', 'links', '--delay', 0, ...flags, ...server.asAdmin]);

  beforeAll(async () => {
    site = await webSite({ '/ok': [200], '/old': [301, '/ok'] });
    await records.send({ kind: 'home', handle: '0.NA/links' });
    const locations = `<locations><location href_template="${site.base}/old"/><location href="mailto:a@example.org"/></locations>`;
    await records.create('links/a', urlValue(`${site.base}/ok`), makeValue(2, '10320/LOC', locations));
    await records.create(
      'links/b',
      urlValue(`${site.base}/gone`),
      makeValue(2, 'URL', `${site.base}/private`, { permissions: 0b1100 }),
    );
    await records.create('links/c', urlValue('=1+1'));
  });

  test('connects to no private address unless it is allowed', async () => {
    const { status, stderr } = await linkcheck();
    expect([status, site.requests]).toEqual([1, []]);
    expect(stderr).toMatch(/3 refused.*--allow-private/s);
  });

  test('reports dead and moved links as CSV, JSON or a table', async () => {
    const csv = await linkcheck('--allow', '127.0.0.1', '--format', 'csv');
    expect(csv.status).toBe(1);
    expect(csv.stdout.split('\n')).toEqual([
      'handle,index,url,state,status,target,detail',
      `links/a,2,${site.base}/old,moved,200,${site.base}/ok,moved permanently`,
      `links/b,1,${site.base}/gone,dead,404,,404 Not Found`,
      "links/c,1,'=1+1,dead,,,this is not a URL",
      '',
    ]);
    const json = JSON.parse((await linkcheck('--allow-private', '--json', '--all')).stdout);
    expect(json.links.map(({ state }) => state)).toEqual(['ok', 'moved', 'skipped', 'dead', 'dead']);
    expect(json.summary).toMatchObject({ handles: 3, dead: 2 });
    expect((await linkcheck('--allow-private', '--format', 'table')).stdout).toMatch(
      /│ links\/b .*│ dead .*│ 404 Not Found/,
    );
    expect(site.requests).not.toContain('/private');
  });

  test('fails for a prefix that the server does not have', async () => {
    const { status, stderr } = await hdl(['linkcheck', '999', ...server.asAdmin]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('Error(301)')]);
  });
});
