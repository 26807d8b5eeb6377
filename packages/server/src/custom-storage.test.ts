import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseDct } from '@hdl/core';
import { expect, test } from 'vitest';
import { DSPACE_KEYS, startDspace } from '../../../test/support/dspace.ts';
import { projectRoot } from '../../../test/support/hdl.ts';
import { request, signIn } from '../../../test/support/http.ts';
import { makeServer, refusalToStart, startServer } from '../../../test/support/servers.ts';
import { useStorage } from '../../../test/support/stores.ts';

test('the module of docs/storage.md stores, lists and deletes handles', async () => {
  const section = readFileSync(join(projectRoot, 'docs/storage.md'), 'utf8').split('## Storage modules')[1];
  const [keys, source] = [...section.matchAll(/```\w*\n(.*?)```/gs)].map(([, block]) => block);
  const server = await makeServer();
  writeFileSync(join(server.dir, 'folder-storage.mjs'), source);
  await startServer((await useStorage(server, parseDct(`{ ${keys} }`))).dir);
  const asAdmin = await signIn(server.httpPort, server.admin);

  const body = { values: [{ index: 1, type: 'URL', data: 'https://example.org/a' }] };
  expect((await asAdmin('PUT', '/api/handles/12345/a/b', { body })).status).toBe(201);
  expect(readFileSync(join(server.dir, 'records/12345%2FA%2FB.json'), 'utf8')).toContain('"URL"');
  expect((await asAdmin('GET', '/api/handles/12345/A/b')).json.values[0].data.value).toBe('https://example.org/a');
  expect((await asAdmin('GET', '/api/handles?prefix=12345')).json.handles).toEqual(['12345/A/B', '12345/ADMIN']);
  expect((await asAdmin('DELETE', '/api/handles/12345/a/b')).status).toBe(200);
  expect((await asAdmin('GET', '/api/handles/12345/a/b')).status).toBe(404);
});

test("a server on DSpace's configuration resolves what DSpace has", async () => {
  const dspace = await startDspace(['12345/aB']);
  const server = await useStorage(await makeServer(), DSPACE_KEYS, { seed: false });
  writeFileSync(join(server.dir, 'handle-dspace-plugin.cfg'), `dspace.handle.endpoint1 = ${dspace.base}\n`);
  await startServer(server.dir);
  const get = async (path) => (await request(server.httpPort, 'GET', `/api/handles/${path}`)).json;

  const data = { format: 'string', value: 'https://repo.example/handle/12345/aB' };
  const value = { index: 100, type: 'URL', data, permissions: '1010', ttl: 100, timestamp: '1970-01-01T00:01:40Z' };
  expect((await get('12345/aB')).values).toEqual([value]);
  const codes = await Promise.all(['12345/aB?type=EMAIL', '12345/none', '999/aB'].map(get));
  expect(codes.map(({ responseCode }) => responseCode)).toEqual([200, 100, 301]);
  dspace.override = { status: 200, body: '' };
  expect((await get('12345/aB')).responseCode).toBe(2);
});

test('a database that is not built in is refused by name', async () => {
  const keys = { storage_type: 'sql', sql_settings: { sql_url: 'jdbc:oracle:thin:@127.0.0.1:1521:handles' } };
  const { dir } = await useStorage(await makeServer(), keys, { seed: false });
  expect(await refusalToStart(dir)).toMatch(/"oracle".*module/s);
});
