import { expect, test } from 'vitest';
import { lacks } from '../../../../../test/support/needs.js';
import { restHelpers } from '../../../../../test/support/rest.ts';
import { makeServer, startServer, steppingClock } from '../../../../../test/support/servers.ts';
import { databaseWithTables, sqlKeys, useStorage } from '../../../../../test/support/stores.ts';
import { urlJson } from '../../../../../test/support/values.ts';

test.skipIf(lacks('PostgreSQL'))('search, ETags, restore and undo work on PostgreSQL', async () => {
  const server = await useStorage(await makeServer(), sqlKeys(await databaseWithTables('PostgreSQL')));
  const clock = steppingClock();
  await startServer(server.dir, { clock });
  const { root, put, urlOf } = await restHelpers(server);
  const hidden = { index: 2, type: 'NOTE', data: 'private', permissions: '1100' };
  await put('12345/A', [hidden, urlJson('https://old.example/a')]);
  expect((await root('GET', '/api/search?match=URL=https://old.example/*')).json.handles).toEqual(['12345/A']);
  expect((await root('GET', '/hrls/handles?NOTE=*')).json).toEqual([]);

  const from = new Date(clock()).toISOString();
  const headers = { 'if-match': (await root('GET', '/api/handles/12345/a')).headers.etag };
  const write = () => root('PUT', '/api/handles/12345/a?index=1', { body: urlJson('mistake'), headers });
  expect([(await write()).status, (await write()).status]).toEqual([200, 412]);
  expect((await root('POST', '/api/undo', { body: { author: '300:12345/ADMIN', from } })).status).toBe(200);
  expect(await urlOf('12345/a')).toBe('https://old.example/a');
  await root('POST', '/api/history/12345/a?restore=previous');
  expect(await urlOf('12345/a')).toBe('mistake');
});
