import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { makeValue, sortedByIndex } from '@hdl/core';
import { describe, expect, test } from 'vitest';
import { configOf } from '../support/config.ts';
import { scratchFolder } from '../support/hdl.ts';
import { signIn } from '../support/http.ts';
import { hasPeer, launchPeerTool } from '../support/peer.ts';
import { makeServer, startServer, untilReady } from '../support/servers.ts';
import { databaseWithTables, describeOnEachDatabase, open, put, sqlKeys, useStorage } from '../support/stores.ts';

const DRIVERS = {
  PostgreSQL: { jar: '/usr/share/java/postgresql.jar', name: 'org.postgresql.Driver' },
  MariaDB: { jar: '/usr/share/java/mariadb-java-client.jar', name: 'org.mariadb.jdbc.Driver' },
};
const hasDrivers = Object.values(DRIVERS).every(({ jar }) => existsSync(jar));

/** Handle.Net finds a JDBC driver only in its own lib folder, so it runs from a copy. */
function peerWith(jar) {
  const home = join(scratchFolder(), 'peer');
  cpSync(process.env.HANDLE_NET_HOME, home, { recursive: true });
  cpSync(jar, join(home, 'lib/driver.jar'), { dereference: true });
  return { HANDLE_NET_HOME: home };
}

describe.skipIf(!hasPeer || !hasDrivers)('Handle.Net', () => {
  describeOnEachDatabase('on the tables that we made and filled', (engine) => {
    test('serves what we serve, and we serve what it adds', async () => {
      const keys = sqlKeys(await databaseWithTables(engine, { log: true }), { sql_driver: DRIVERS[engine].name });
      const server = await useStorage(await makeServer(), keys);
      const store = await open(configOf(keys, server.dir));
      const references = [{ handle: '12345/a:b\t\\%é😀', index: 300 }];
      await put(store, "12345/Café's 100%_😀", [
        makeValue(1, 'déSc', 'naïve 😀', { timestamp: 1_700_000_000, references }),
        makeValue(2, 'BLOB', Buffer.from([0, 255, 39, 92]), { ttlType: 1, ttl: 2_000_000_000, permissions: 0b1100 }),
        makeValue(3, '', '', { permissions: 0b1011 }),
        makeValue(4, 'LARGE', 'x'.repeat(100_000)),
      ]);

      async function answers(asAdmin) {
        const path = `/api/handles/12345/${encodeURIComponent("café's 100%_😀")}?publicOnly=false`;
        const { handles } = (await asAdmin('GET', '/api/handles?prefix=12345')).json;
        return { values: sortedByIndex((await asAdmin('GET', path)).json.values), handles: handles.sort() };
      }
      const ours = await startServer(server.dir);
      const expected = await answers(await signIn(server.httpPort, server.admin));
      await ours.stop();

      const env = peerWith(DRIVERS[engine].jar);
      const peer = await untilReady(server.dir, () => launchPeerTool(server.dir, ['server', server.dir], { env }));
      const asAdmin = await signIn(server.httpPort, server.admin);
      expect(await answers(asAdmin)).toEqual(expected);
      expect((await asAdmin('PUT', '/api/handles/12345/copy', { body: { values: expected.values } })).status).toBe(201);
      await peer.stop();
      const withoutTimes = async (handle) =>
        sortedByIndex((await store.read(handle)).values).map((value) => ({ ...value, timestamp: 0 }));
      expect(await withoutTimes('12345/copy')).toEqual(await withoutTimes("12345/Café's 100%_😀"));
    });
  });
});
