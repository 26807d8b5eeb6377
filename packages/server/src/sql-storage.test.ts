import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sortedByIndex } from '@hdl/core';
import { OWN_QUEUE } from '@hdl/storage';
import { expect, test } from 'vitest';
import { configOf } from '../../../test/support/config.ts';
import { fixture } from '../../../test/support/hdl.ts';
import { request, signIn } from '../../../test/support/http.ts';
import { makeServer, startServer } from '../../../test/support/servers.ts';
import {
  all,
  databaseWithTables,
  describeOn,
  describeOnEachDatabase,
  newDatabase,
  open,
  put,
  sqlKeys,
  useStorage,
} from '../../../test/support/stores.ts';

const AS_TEXT = { store_handle_as_string: 'yes', store_na_as_string: 'yes', store_handle_value_type_as_string: 'yes' };
const pathOf = (handle) => `/api/handles/${handle.split('/').map(encodeURIComponent).join('/')}`;
const inOrder = (json) => ({ ...json, values: json.values && sortedByIndex(json.values) });
const note = (index, text) => ({ values: [{ index, type: 'NOTE', data: text }] });

for (const [sample, engine, settings] of [
  ['postgresql', 'PostgreSQL', {}],
  ['postgresql-text', 'PostgreSQL', AS_TEXT],
  ['mariadb', 'MariaDB', {}],
]) {
  describeOn(engine, `the tables that Handle.Net wrote in ${sample}.sql`, () => {
    const recorded = JSON.parse(readFileSync(fixture('samples/sql', `${sample}.json`), 'utf8'));
    async function load() {
      const database = await newDatabase(engine);
      await database.run(readFileSync(fixture('samples/sql', `${sample}.sql`), 'utf8'));
      return database;
    }

    test('are served as Handle.Net served them', async () => {
      const database = await load();
      const server = await useStorage(await makeServer(), sqlKeys(database, settings), { seed: false });
      const running = await startServer(server.dir);
      const [admin, ...others] = recorded.records;
      expect(inOrder((await request(server.httpPort, 'GET', pathOf(admin.ask))).json)).toEqual(inOrder(admin.json));

      const key = readFileSync(join(server.dir, 'admpub.bin'));
      await database.run(`update handles set data = ${engine === 'MariaDB' ? '?' : '$1'} where idx = 300`, [key]);
      const asAdmin = await signIn(server.httpPort, server.admin);
      for (const { ask, status, json } of others) {
        const reply = await asAdmin('GET', `${pathOf(ask)}?publicOnly=false`);
        expect([reply.status, inOrder(reply.json)]).toMatchObject([status, inOrder(json)]);
      }
      expect((await asAdmin('GET', '/api/prefixes')).json).toEqual(recorded.prefixes);
      const sorted = (list) => ({ ...list, handles: list.handles.toSorted() });
      expect(sorted((await asAdmin('GET', '/api/handles?prefix=12345')).json)).toEqual(sorted(recorded.list12345));
      await running.stop();
    });

    test('are the same, byte for byte, once we have written them again', async () => {
      const database = await load();
      const rows = () => database.run('select * from handles order by handle, idx');
      const before = await rows();
      const store = await open(configOf(sqlKeys(database, settings)));
      const records = (await all(store.scan())).filter(({ handle }) => !/by-hand/i.test(handle));
      expect(records).toHaveLength(9);
      for (const { handle, values } of records) expect(await put(store, handle, values)).toBe('written');
      expect(await rows()).toEqual(before);
    });
  });
}

describeOnEachDatabase('a server', (engine) => {
  test.each([false, true])('racing another on the same tables loses no update (log tables: %s)', async (log) => {
    const keys = sqlKeys(await databaseWithTables(engine, { log }));
    const servers = [
      await useStorage(await makeServer(), keys),
      await useStorage(await makeServer(), keys, { seed: false }),
    ];
    const running = await Promise.all(servers.map(({ dir }) => startServer(dir)));
    const clients = await Promise.all(servers.map(({ httpPort }) => signIn(httpPort, servers[0].admin)));
    const race = (send) => Promise.all(clients.map(async (client, n) => (await send(client, n)).status));

    const names = Array.from({ length: 12 }, (_, n) => `12345/RACE${n}`);
    for (const name of names) {
      // Their indexes differ, so the primary key alone would let both in.
      const statuses = await race((client, n) =>
        client('PUT', `${pathOf(name)}?overwrite=false`, { body: note(n + 1, 'x') }),
      );
      expect(statuses.sort()).toEqual([201, 409]);
    }
    const additions = Array.from({ length: 15 }, (_, round) =>
      race((client, n) => client('PUT', `${pathOf(names[0])}?index=various`, { body: note(10 + round * 2 + n, 'y') })),
    );
    expect(new Set((await Promise.all(additions)).flat())).toEqual(new Set([201]));

    const store = await open(configOf(keys, servers[1].dir), { readOnly: true });
    const sizes = await Promise.all(names.map(async (name) => (await store.read(name)).values.length));
    expect(sizes).toEqual([31, ...Array(11).fill(1)]);
    if (log) {
      const ids = (await store.log.changesAfter(OWN_QUEUE, 0, 99)).map(({ id }) => id);
      expect(ids).toEqual(Array.from({ length: 2 + 12 + 30 }, (_, n) => n + 1));
    }
    await Promise.all(running.map(({ stop }) => stop()));
  });

  test('refuses writes with code 7 under sql_read_only', async () => {
    const database = await databaseWithTables(engine);
    const server = await useStorage(await makeServer(), sqlKeys(database));
    await useStorage(server, sqlKeys(database, { sql_read_only: 'yes' }), { seed: false });
    const running = await startServer(server.dir);
    const asAdmin = await signIn(server.httpPort, server.admin);
    expect((await asAdmin('PUT', pathOf('12345/new'), { body: note(1, 'x') })).json.responseCode).toBe(7);
    await running.stop();
  });
});
