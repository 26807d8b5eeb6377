// Stores and databases for tests. They go away when the test file ends.
import { createSqlTables, openStore } from '@hdl/storage';
import { describe, test } from 'vitest';
import { hasMariadb, startMariadb, startPostgresql } from '../../scripts/databases.js';
import { configOf } from './config.ts';
import { atEnd, editConfig } from './hdl.ts';
import { urlValue } from './values.ts';

const starters = { PostgreSQL: startPostgresql, MariaDB: startMariadb };
const servers = {};

/** One server of each kind serves a whole test file. */
export function databaseServer(engine) {
  servers[engine] ??= starters[engine]().then((server) => {
    atEnd(() => server.remove());
    return server;
  });
  return servers[engine];
}

export const newDatabase = async (engine) => (await databaseServer(engine)).createDatabase();

export function describeOn(engine, title, body) {
  if (engine !== 'MariaDB' || hasMariadb) return describe(title, body);
  const reason = `${title}: mariadbd is not installed`;
  if (process.env.HDL_TEST_ALL === '1') return test(title, () => Promise.reject(new Error(reason)));
  console.warn(`Skipping ${reason}.`);
  return describe.skip(reason, body);
}

export function describeOnEachDatabase(title, body) {
  for (const engine of Object.keys(starters)) describeOn(engine, `${title} on ${engine}`, () => body(engine));
}

export const sqlKeys = (database, more = {}) => ({
  storage_type: 'sql',
  sql_settings: { ...database.settings, ...more },
});

export async function databaseWithTables(engine, { log = false } = {}) {
  const database = await newDatabase(engine);
  await createSqlTables(configOf(sqlKeys(database)), { log });
  return database;
}

export async function open(config, options?) {
  const store = await openStore(config, options);
  atEnd(() => store.close());
  return store;
}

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
