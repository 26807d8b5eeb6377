// Stores and databases for tests. They go away when the test file ends.
import { join } from 'node:path';
import { valueToJson } from '@hdl/core';
import { readDctFile } from '@hdl/core/node';
import { checkStore, createSqlTables, openStore, storeConfigAt } from '@hdl/storage';
import { describe } from 'vitest';
import { engines } from '../../scripts/databases.js';
import { configOf } from './config.ts';
import { atEnd, editConfig } from './hdl.ts';
import { lacks } from './needs.js';
import { shared } from './shared.ts';
import { urlValue } from './values.ts';

/** One server of each kind serves a whole run. */
export const databaseServer = async (engine) => engines[engine].reach(await shared('database', engine));

/** For a test that stops or reconfigures it. */
export async function ownDatabaseServer(engine, options?) {
  const server = await engines[engine].start(options);
  atEnd(() => server.remove());
  return server;
}

export const newDatabase = async (engine) => (await databaseServer(engine)).createDatabase();

export const describeOn = (engine, title, body) => describe.skipIf(engine && lacks(engine))(title, body);

export function describeOnEachDatabase(title, body) {
  for (const engine of Object.keys(engines)) describeOn(engine, `${title} on ${engine}`, () => body(engine));
}

export const sqlKeys = (database, more = {}) => ({
  storage_type: 'sql',
  sql_settings: { ...database.settings, ...more },
});

export async function databaseWithTables(engine, { log = false, server = undefined } = {}) {
  const database = await (server?.createDatabase() ?? newDatabase(engine));
  await createSqlTables(configOf(sqlKeys(database)), { log });
  return database;
}

export async function open(config, options?) {
  const store = await openStore(config, options);
  atEnd(() => store.close());
  return store;
}

/** Opens the store of a server directory for as long as the work takes. */
export async function withStore(dir, work) {
  const { storage_type, sql_settings } = readDctFile(join(dir, 'config.dct')).server_config;
  const store = await openStore(configOf(sql_settings ? { storage_type, sql_settings } : {}, dir));
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

export const fill = (dir, count, valuesOf = (n) => [urlValue(`https://example.org/${n}`)]) =>
  withStore(dir, (store) => {
    const put = (_, n) => store.write({ action: 'put', handle: `12345/h${n}`, values: valuesOf(n), author: 'test' });
    return Promise.all(Array.from({ length: count }, put));
  });

export const namesIn = (dir) => withStore(dir, async (store) => (await all(store.scan())).map(({ handle }) => handle));

/** Every homed prefix and every record of a directory's store, one a line. */
export const storedIn = (dir) =>
  withStore(dir, async (store) => {
    const records = (await all(store.scan())).map(({ handle, values }) => ({
      handle,
      values: values.map(valueToJson),
    }));
    return [...(await store.homedPrefixes()), ...records].map((item) => `${JSON.stringify(item)}\n`).join('');
  });

export async function all(batches) {
  const items = [];
  for await (const batch of batches) items.push(...[batch].flat());
  return items;
}

export const url = (address) => [urlValue(address, { timestamp: 1000 })];

export const put = (store, handle, values = url('https://example.org/'), rest = {}) =>
  store.write({ action: 'put', handle, values, author: '300:12345/ADMIN', ...rest });

export const change = (store, action, handle, rest = {}) =>
  store.write({ action, handle, author: '300:12345/ADMIN', ...rest });

export const urlOf = async (store, handle) => (await store.read(handle))?.values[0].data.toString();

/** Moves a server that `makeServer` made to other storage. With `seed`, its administrator and prefix go along. */
export async function useStorage(server, keys, { seed = true } = {}) {
  editConfig(server.dir, (config) => Object.assign(config.server_config, keys));
  if (!seed) return server;
  const [from, to] = [await open(configOf({}, server.dir)), await open(configOf(keys, server.dir))];
  await put(to, server.admin.handle, (await from.read(server.admin.handle)).values);
  await change(to, 'home', `0.NA/${server.prefix}`);
  await Promise.all([from.close(), to.close()]);
  return server;
}

export const isSound = async (file) => (await all(checkStore(storeConfigAt(file)))).length === 0;
