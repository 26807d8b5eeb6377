// `hdl server` on directories that Handle.Net or a person wrote.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { askInterface } from '@hdl/client';
import { decodeSiteFile, Flag } from '@hdl/core';
import { expect, test } from 'vitest';
import { editConfig, fixture, freePorts, hdl, scratchFolder, until } from '../support/hdl.ts';
import { launchServer, readLog } from '../support/servers.ts';

async function copyOfSample(version, prefix?) {
  const dir = scratchFolder();
  const [port, httpPort] = await freePorts(2);
  cpSync(fixture(`samples/server-${version}`), dir, { recursive: true });
  for (const file of [join(dir, 'config.dct'), join(dir, 'siteinfo.json')]) {
    const text = readFileSync(file, 'utf8').replace(/\b(2641|8000)\b/g, (old) => (old === '2641' ? port : httpPort));
    writeFileSync(file, prefix ? text.replace(/YOUR_\w+/g, prefix) : text);
  }
  return { dir, port };
}

test.each([
  { version: 'v9', input: 'sample-server\n' },
  { version: 'v7', input: '' },
])("starts on Handle.Net's $version directory, and signs with its key", async ({ version, input }) => {
  const { dir, port } = await copyOfSample(version, '12345');
  const running = await launchServer(dir, { input });
  const site = decodeSiteFile(readFileSync(join(dir, 'siteinfo.json')));
  for (const protocol of ['UDP', 'TCP'] as const) {
    const endpoint = { protocol, address: '127.0.0.1', port, site, server: site.servers[0] };
    const { reply } = await askInterface(endpoint, { kind: 'getSiteInfo' }, { flags: Flag.certify });
    expect(reply).toEqual({ kind: 'site', site });
  }
  await until(() => readLog(dir, 'access').split('\n').length === 3, 'two lines in the access log');
  expect((await running.stop()).stderr).not.toContain('Warning');
});

test('names every problem of a directory before it gives up', async () => {
  const { dir } = await copyOfSample('v7');
  cpSync(join(dir, 'admpriv.bin'), join(dir, 'privkey.bin'));
  editConfig(dir, (config) => Object.assign(config.server_config, { storage_type: 'oracle', case_sensitiv: 'yes' }));
  const { status, stderr } = await hdl(['server', dir]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/line \d+: "server_admins" still holds the placeholder YOUR_NAMING_AUTHORITY/);
  expect(stderr).toMatch(/line \d+: "storage_type" is "oracle"/);
  expect(stderr).toContain('privkey.bin does not match');
  expect(stderr).toContain('Did you mean "case_sensitive"?');
});

test('says which brace is never closed', async () => {
  const { dir } = await copyOfSample('v7', '12345');
  writeFileSync(join(dir, 'config.dct'), readFileSync(join(dir, 'config.dct'), 'utf8').trimEnd().slice(0, -1));
  const { status, stderr } = await hdl(['server', dir]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/config.dct: Line 1, column 1: .* never closed/)]);
});
