import { once } from 'node:events';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { makeValue } from '@hdl/core';
import { expect, test, vi } from 'vitest';
import { configOf } from '../../../../test/support/config.ts';
import { atEnd, freePorts } from '../../../../test/support/hdl.ts';
import {
  all,
  change,
  databaseWithTables,
  describeOn,
  describeOnEachDatabase,
  newDatabase,
  open,
  put,
  sqlKeys,
  url,
  urlOf,
} from '../../../../test/support/stores.ts';
import { checkStore, createSqlTables, OWN_QUEUE, sqlTableStatements, storeConfigAt } from '../index.ts';

const row = (handle, data) =>
  `insert into handles values ('${handle}', 1, 'URL', '${data}', 0, 60, 1, '', true, true, true, false)`;
const storeOn = (database, settings?, options?) => open(configOf(sqlKeys(database, settings)), options);

/** Stands between a store and its database, to cut or freeze their connections. */
async function relayTo(database) {
  const [target] = /\d+(?=\/handles)/.exec(database.url);
  const sockets = new Set();
  const relay = { mode: 'pass', cutAfter: undefined, cut: () => sockets.forEach((socket) => void socket.destroy()) };
  const server = createServer((near) => {
    if (relay.mode === 'refuse') return void near.destroy();
    const far = connect(Number(target), '127.0.0.1');
    let isDoomed = false;
    for (const socket of [near, far]) {
      sockets.add(socket.setNoDelay());
      socket.on('error', () => {}).on('close', () => [near.destroy(), far.destroy()]);
    }
    near.on('data', (bytes) => {
      isDoomed ||= relay.cutAfter !== undefined && bytes.includes(relay.cutAfter);
      if (relay.mode === 'pass') far.write(bytes);
    });
    far.on('data', (bytes) => (isDoomed ? near.destroy() : near.write(bytes)));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  atEnd(() => [relay.cut(), server.close()]);
  return Object.assign(relay, { url: database.url.replace(`:${target}/`, `:${server.address().port}/`) });
}

describeOnEachDatabase('SQL storage', (engine) => {
  test('makes tables only when asked, and only those that are missing', async () => {
    const database = await newDatabase(engine);
    const config = configOf(sqlKeys(database));
    await expect(open(config)).rejects.toMatchObject({ remedy: expect.stringContaining('create-tables') });
    expect(await createSqlTables(config, { log: false })).toEqual(['nas', 'handles']);
    await database.run(row('1/A', 'kept'));
    expect(await createSqlTables(config, { log: true })).not.toContain('handles');
    expect(await createSqlTables(config, { log: true })).toEqual([]);
    const { sql_login, sql_passwd } = database.settings;
    const byUrl = await open(storeConfigAt(`${database.url}?user=${sql_login}&password=${sql_passwd}`));
    expect(await urlOf(byUrl, '1/a')).toBe('kept');
    await database.run('update hdl_log set format = 2');
    await expect(open(config)).rejects.toMatchObject({ code: 'STORE_TOO_NEW' });
  });

  test('serves rows from outside at once, and makes mirrors of an unknown past dump', async () => {
    const database = await databaseWithTables(engine);
    await database.run(`${row('1/A', 'first')}; ${row('1/lower', 'x')}; insert into nas values ('1')`);
    const config = configOf(sqlKeys(database));
    const store = await open(config);
    expect([await urlOf(store, '1/a'), await store.homedPrefixes()]).toEqual(['first', ['0.NA/1']]);
    await database.run("update handles set data = 'second'");
    expect([await urlOf(store, '1/a'), await store.isHomed('0.NA/1')]).toEqual(['second', true]);
    await change(store, 'unhome', '0.NA/1');
    expect(await database.run('select * from nas')).toEqual([]);
    expect((await store.log.bounds(OWN_QUEUE)).completeAfterId).toBeGreaterThan(1e12);
    expect(await all(checkStore(config))).toEqual([expect.stringContaining('1/lower cannot be resolved')]);
  });

  test('honours sql_read_only, and traces statements without their data', async () => {
    const database = await databaseWithTables(engine, { log: true });
    await expect(put(await storeOn(database, { sql_read_only: 'yes' }), '1/a')).rejects.toThrow('read-only');
    const warn = vi.fn();
    const store = await storeOn(database, { trace_sql: 'yes' }, { warn });
    for (const secret of ['hunter2', 'hunter3']) await put(store, '1/a', [makeValue(300, 'HS_SECKEY', secret)]);
    expect(warn.mock.calls.join('\n')).toMatch(/insert into handles .*"1\/A",300,"HS_SECKEY"/);
    expect(warn.mock.calls.join('\n')).not.toContain('hunter');
  });

  test("runs the operator's statements on tables of their own", async () => {
    const database = await newDatabase(engine);
    await database.run(`create table items (name varchar(99), n int, kind varchar(99), body ${engine === 'MariaDB' ? 'blob' : 'bytea'},
      a int, b int, c int, refs varchar(99), p bool, q bool, r bool, s bool); create table homes (prefix varchar(99))`);
    const store = await storeOn(database, {
      store_handle_as_string: 'yes',
      store_na_as_string: 'yes',
      store_handle_value_type_as_string: 'yes',
      get_handle_stmt: "select n, concat(kind, '?'), body, a, b, c, null, 1, 'true', r, 0 from items where name = ?",
      handle_exists_stmt: "select count(*) from (select name from items union select '1/TAKEN') t where name = ?",
      create_handle_stmt: 'insert into items values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?);',
      delete_handle_stmt: 'delete from items where name = ?',
      have_na_stmt: 'select 1 from homes where prefix = ?',
      add_na_stmt: 'insert into homes values (?)',
      del_na_stmt: 'delete from homes where prefix = ?',
      scan_by_prefix_stmt: 'select distinct name from items where name like ? order by name',
      scan_handles_stmt: 'select distinct name from items order by name',
      scan_handles_from_stmt: 'select distinct name from items where name >= ? order by name',
      scan_nas_stmt: 'select prefix from homes',
      delete_all_handles_stmt: 'delete from items',
      delete_all_nas_stmt: 'delete from homes',
    });
    await Promise.all([
      ...['1_1/a', '1_1/b', '1_1/b', '121/c'].map((name) => put(store, name)),
      change(store, 'home', '0.NA/1'),
    ]);
    await expect(put(store, '1/taken')).rejects.toMatchObject({ code: 'HANDLE_COLLISION' });
    expect((await store.read('1_1/b')).values).toEqual([{ ...url('https://example.org/')[0], type: 'URL?' }]);
    expect([await store.count(), await store.count('1_1'), await store.homedPrefixes()]).toEqual([3, 2, ['0.NA/1']]);
    expect(await all(store.names('1_1', { offset: 1 }))).toEqual(['1_1/B']);
    const names = (await all(store.scan())).map(({ handle }) => handle);
    expect((await all(store.scan(names[0]))).map(({ handle }) => handle)).toEqual(names.slice(1));
    expect(await all(store.search({ conditions: [{ type: 'URL?', pattern: '*org/' }] }))).toHaveLength(3);
    await (await store.log.openDump()).finish(new Map(), { merge: false });
    expect([await store.count(), await store.isHomed('0.NA/1')]).toEqual([0, false]);
  });

  test('leaves the record as it was when the database refuses a value', async () => {
    const database = await databaseWithTables(engine);
    await database.run('alter table handles add constraint short_data check (length(data) < 30)');
    const store = await storeOn(database);
    await put(store, '1/a', url('short'));
    const [refused, other] = await Promise.allSettled([put(store, '1/a', url('long'.repeat(9))), put(store, '1/b')]);
    expect([refused.reason.message, other.value]).toEqual([expect.stringContaining('short_data'), 'written']);
    expect(await urlOf(store, '1/a')).toBe('short');
    expect(await store.log.changesAfter(OWN_QUEUE, 0, 9)).toHaveLength(2);
  });

  test('goes past a dead host, outlives lost connections, and fails quickly while the database is away', async () => {
    const database = await databaseWithTables(engine);
    const relay = await relayTo(database);
    const sql_url = relay.url.replace('//', `//127.0.0.1:${(await freePorts(1))[0]},`);
    const store = await storeOn(database, { sql_url, sql_timeout: '1500' });
    relay.cut();
    await put(store, '1/a', url('here'));
    relay.cut();
    expect(await urlOf(store, '1/a')).toBe('here');
    for (const [mode, complaint] of [
      ['freeze', /no answer/],
      ['refuse', /Cannot connect/],
    ]) {
      relay.mode = mode;
      if (mode === 'refuse') relay.cut();
      await expect(store.read('1/a')).rejects.toThrow(complaint);
      await expect(put(store, '1/b')).rejects.toMatchObject({ code: 'SQL_UNAVAILABLE' });
      relay.mode = 'pass';
      await expect.poll(() => urlOf(store, '1/a'), { timeout: 30_000 }).toBe('here');
    }
    await store.checkHealth();
  });

  test('logs a change whose commit arrived but was never confirmed', async () => {
    const database = await databaseWithTables(engine);
    const relay = await relayTo(database);
    const store = await storeOn(database, { sql_url: relay.url });
    relay.cutAfter = 'COMMIT\0'.slice(0, engine === 'MariaDB' ? -1 : undefined);
    await expect(put(store, '1/a')).rejects.toMatchObject({ code: 'SQL_UNAVAILABLE' });
    expect(await store.log.changesAfter(OWN_QUEUE, 0, 9)).toMatchObject([{ id: 1, handle: '1/a' }]);
    expect(await store.log.changesAfter(OWN_QUEUE, 1, 9)).toEqual([]);
  });

  test('changes nothing that it could not log', async () => {
    const database = await databaseWithTables(engine);
    const config = configOf(sqlKeys(database));
    const store = await open(config);
    mkdirSync(join(config.directory, 'changes.pending'));
    await expect(put(store, '1/a')).rejects.toThrow('changes.pending');
    rmSync(join(config.directory, 'changes.pending'), { recursive: true });
    expect([await store.read('1/a'), await put(store, '1/b')]).toEqual([undefined, 'written']);
  });

  test("carries the directory's log over into new log tables", async () => {
    const config = configOf(sqlKeys(await databaseWithTables(engine)));
    const before = await open(config);
    await Promise.all([put(before, '1/a'), put(before, '1/a'), before.close()]);
    await createSqlTables(config, { log: true });
    await put(await open(config), '1/b');
    const other = await open({ ...config, directory: configOf().directory });
    expect((await other.log.changesAfter(OWN_QUEUE, 0, 9)).map(({ id }) => id)).toEqual([1, 2, 3]);
    expect(await all(other.history.versions('1/a'))).toHaveLength(2);
    expect(existsSync(join(config.directory, 'changes.sqlite'))).toBe(false);
  });

  test('searches a table of more rows than one slice holds', async () => {
    const database = await databaseWithTables(engine);
    const [name, source] =
      engine === 'MariaDB'
        ? ["concat('1/', seq)", 'seq_1_to_45000']
        : ["convert_to('1/' || seq, 'UTF8')", 'generate_series(1, 45000) seq'];
    await database.run(
      `insert into handles (handle, idx, type, data, pub_read) select ${name}, 1, 'URL', ${name}, true from ${source}`,
    );
    const found = await all((await storeOn(database)).search({ conditions: [{ type: 'URL', pattern: '*00' }] }));
    expect([found.length, new Set(found.map(({ handle }) => handle)).size]).toEqual([450, 450]);
  });

  test('names a wrong password without showing it, and never drops the TLS that was asked for', async () => {
    const database = await databaseWithTables(engine);
    const { message } = await storeOn(database, { sql_passwd: 'hunter2' }).catch((error) => error);
    expect(message).toMatch(/Cannot connect .*(authentication failed|Access denied)/);
    expect(message).not.toContain('hunter2');
    await expect(storeOn(database, { sql_url: `${database.url}?sslmode=require` })).rejects.toThrow(/does not support/);
  });
});

describeOn('MariaDB', "the manual's tables on MariaDB", () => {
  async function manualTables(options) {
    const database = await newDatabase('MariaDB');
    const asInManual = (sql) => sql.replace('varbinary(2048)', 'varchar(255)').replace(/ENGINE.*/, options);
    await database.run(sqlTableStatements('mysql', { log: false }).map(asInManual).join(';'));
    return database;
  }

  test('keep handles apart that their collation does not', async () => {
    const store = await storeOn(await manualTables('CHARSET utf8mb4 COLLATE utf8mb4_general_ci'));
    await put(store, '1/E');
    for (const name of ['1/é', '1/E ']) {
      expect(await store.read(name)).toBeUndefined();
      await expect(put(store, name)).rejects.toMatchObject({ code: 'HANDLE_COLLISION' });
      expect(await change(store, 'delete', name)).toBe('unchanged');
    }
    await expect(put(store, `1/${'x'.repeat(300)}`)).rejects.toThrow('too long');
    expect([await store.read('1/\udcff'), await store.count()]).toEqual([undefined, 1]);
  });

  test.each([
    ['no', ['1/é', '1/E']],
    ['no', ['1/E', '1/é']],
    ['yes', ['1/e', '1/E']],
  ])('keep them apart within one commit too (case_sensitive %s: %s)', async (case_sensitive, names) => {
    const database = await manualTables('CHARSET utf8mb4 COLLATE utf8mb4_general_ci');
    const store = await open(configOf({ ...sqlKeys(database), case_sensitive }));
    const writes = [...names, '1/OTHER'].map((name, n) => put(store, name, [makeValue(n + 1, 'URL', name)]));
    const outcomes = (await Promise.allSettled(writes)).map(({ value, reason }) => value ?? reason.code);
    expect(outcomes).toEqual(['written', 'HANDLE_COLLISION', 'written']);
  });

  test.each([
    ['bytes', {}, '312FC3A9'],
    ['text', { store_handle_as_string: 'yes' }, '312FE9'],
  ])('in latin1, bound as %s, list and dump every handle', async (_, settings, stored) => {
    const database = await manualTables('CHARSET latin1');
    const store = await storeOn(database, settings);
    await put(store, '1/é');
    expect(await database.run('select hex(handle) as stored from handles')).toEqual([{ stored }]);
    expect([await all(store.names('1')), await all(store.scan())]).toEqual([['1/é'], [await store.read('1/é')]]);
    expect(await store.read('1/😀')).toBeUndefined();
  });

  test('draw a warning if they have no transactions', async () => {
    const warn = vi.fn();
    await storeOn(await manualTables('ENGINE MyISAM CHARSET latin1'), {}, { warn });
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('ALTER TABLE handles ENGINE = InnoDB'));
  });
});
