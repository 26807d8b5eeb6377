import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hdl } from '../support/hdl.ts';
import { request } from '../support/http.ts';
import { launchServer, makeServer, readLog } from '../support/servers.ts';
import {
  databaseWithTables,
  describeOnEachDatabase,
  ownDatabaseServer,
  sqlKeys,
  useStorage,
} from '../support/stores.ts';

describeOnEachDatabase('a server', (engine) => {
  test('answers code 2 while its database is down, says why, and recovers', async () => {
    const database = await ownDatabaseServer(engine);
    const server = await useStorage(
      await makeServer(),
      sqlKeys(await databaseWithTables(engine, { server: database })),
    );
    const running = await launchServer(server.dir);
    const code = async () => (await request(server.httpPort, 'GET', '/api/handles/12345/ADMIN')).json.responseCode;
    await database.stop();
    expect(await code()).toBe(2);
    await expect.poll(() => readLog(server.dir, 'error'), { timeout: 30_000 }).toContain('ECONNREFUSED');

    const other = await makeServer();
    cpSync(join(server.dir, 'config.dct'), join(other.dir, 'config.dct'));
    expect(await hdl(['server', other.dir])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Cannot connect'),
    });

    await database.start();
    await expect.poll(code, { timeout: 30_000 }).toBe(1);
    expect((await running.stop()).status).toBe(0);
  });
});
