import { expect, test } from 'vitest';
import { hdl, makeServer, startServer } from '../support/hdl.ts';
import { restHelpers } from '../support/rest.ts';
import { databaseWithTables, sqlKeys, useStorage } from '../support/stores.ts';
import { urlJson } from '../support/values.ts';

test('search, ETags, restore and undo work on PostgreSQL', async () => {
  const server = await useStorage(await makeServer(), sqlKeys(await databaseWithTables('PostgreSQL')));
  await startServer(server.dir);
  const { root, put, urlOf } = await restHelpers(server);
  const hidden = { index: 2, type: 'NOTE', data: 'private', permissions: '1100' };
  await put('12345/A', [hidden, urlJson('https://old.example/a')]);
  expect((await hdl(['search', 'URL=https://old.example/*', ...server.asAdmin])).stdout).toBe('12345/A\n');
  expect((await root('GET', '/hrls/handles?NOTE=*')).json).toEqual([]);

  const from = new Date().toISOString();
  const headers = { 'if-match': (await root('GET', '/api/handles/12345/a')).headers.etag };
  const write = () => root('PUT', '/api/handles/12345/a?index=1', { body: urlJson('mistake'), headers });
  expect([(await write()).status, (await write()).status]).toEqual([200, 412]);
  expect((await hdl(['undo', '--by', '300:12345/ADMIN', '--from', from, '--yes', ...server.asAdmin])).status).toBe(0);
  expect(await urlOf('12345/a')).toBe('https://old.example/a');
  await root('POST', '/api/history/12345/a?restore=previous');
  expect(await urlOf('12345/a')).toBe('mistake');
});
