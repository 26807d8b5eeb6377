import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { makeValue } from '@hdl/core';
import Database from 'better-sqlite3';
import { describe, expect, test, vi } from 'vitest';
import { configOf } from '../../../../test/support/config.ts';
import { scratchFolder } from '../../../../test/support/hdl.ts';
import { all, change, open, put, url, urlOf } from '../../../../test/support/stores.ts';
import { checkStore, finishMigration, lockServerDirectory, OWN_QUEUE, restoreStore } from '../index.ts';

async function closedStore(names = ['1/a'], keys = {}) {
  const config = configOf(keys);
  const store = await open(config);
  await Promise.all(names.map((name) => put(store, name, url(`https://example.org/${name}`))));
  await store.close();
  return config;
}

const tamper = (config, sql) => new Database(config.path).exec(sql).close();
const backUp = async (config) => {
  const store = await open(config);
  return store.checkpoint(join(scratchFolder(), 'backup')).finally(() => store.close());
};

describe('the file', () => {
  test('is private, and reading leaves no trace', async () => {
    const config = await closedStore();
    const before = readFileSync(config.path);
    const reader = await open(config, { readOnly: true });
    expect((await reader.read('1/A')).handle).toBe('1/a');
    await reader.close();
    expect(readdirSync(config.directory)).toEqual(['handles.sqlite']);
    expect(readFileSync(config.path).equals(before)).toBe(true);
    expect(statSync(config.path).mode & 0o777).toBe(0o600);
  });

  test.each([
    ['a newer format', (config) => tamper(config, 'PRAGMA user_version = 2'), 'format version 2'],
    ['another database', (config) => tamper(config, 'PRAGMA application_id = 7'), 'not a store of hdl'],
    ['text', ({ path }) => writeFileSync(path, 'not a database, but long enough'.repeat(9)), 'is damaged'],
    ['an emptied file', ({ path }) => writeFileSync(path, ''), 'is empty'],
    ['a cut-off file', ({ path }) => writeFileSync(path, readFileSync(path).subarray(0, 9000)), 'is damaged'],
  ])('is refused untouched when it is %s', async (_, spoil, complaint) => {
    const config = await closedStore();
    spoil(config);
    const before = readFileSync(config.path);
    await expect(open(config)).rejects.toThrow(new RegExp(`handles.sqlite .*${complaint}`));
    expect(readFileSync(config.path).equals(before)).toBe(true);
  });

  test('takes no write once it is deleted', async () => {
    const config = await closedStore();
    const store = await open(config);
    await put(store, '1/b');
    rmSync(config.path);
    await expect(put(store, '1/c')).rejects.toThrow('deleted while in use');
    await expect(store.checkHealth()).rejects.toThrow('deleted while in use');
    await expect(open(config)).rejects.toThrow('is missing, though its -wal file is there');
  });

  test('names a damaged record, serves the others, and lets it be removed', async () => {
    const config = await closedStore(['1/a', '1/b']);
    writeFileSync(config.path, readFileSync(config.path, 'latin1').replaceAll('org/1/a', 'net/1/a'), 'latin1');
    expect(await all(checkStore(config))).toEqual(['The stored record of 1/a is damaged.']);
    const store = await open(config);
    expect(() => store.read('1/a')).toThrow('The stored record of 1/a is damaged.');
    await expect(all(store.scan())).rejects.toMatchObject({ code: 'RECORD_DAMAGED' });
    expect(await urlOf(store, '1/b')).toBe('https://example.org/1/b');
    expect(await change(store, 'delete', '1/a')).toBe('written');
    expect(await all(checkStore(config))).toEqual([]);
  });

  test('is checked against its counts and its search index', async () => {
    const config = await closedStore();
    tamper(config, 'DELETE FROM search_terms; UPDATE key_ranges SET handles = 5');
    expect((await all(checkStore(config))).join()).toMatch(/1\/a is missing from the search index.*add up to 5/);
  });

  test('holds no erased value any more', async () => {
    const config = configOf();
    const store = await open(config);
    await put(store, '1/a', [makeValue(1, 'EMAIL', 'private@example.org '.repeat(900))]);
    await put(store, '1/a');
    await store.history.erase('1/a');
    for (const file of readdirSync(config.directory)) {
      expect(readFileSync(join(config.directory, file)).includes('private@example.org'), file).toBe(false);
    }
  });
});

test('a write waits for a locked file while reads go on, and then names the lock', async () => {
  const config = await closedStore();
  const store = await open(config);
  const other = new Database(config.path).exec('BEGIN IMMEDIATE');
  vi.useFakeTimers({ toFake: ['Date'] });
  const failing = put(store, '1/b');
  for (let turn = 0; turn < 5; turn++) await nextTurn();
  expect(store.read('1/a')).toBeDefined();
  vi.setSystemTime(Date.now() + 11_000);
  await expect(failing).rejects.toThrow('is locked by another program');
  vi.useRealTimers();
  await expect(store.checkHealth()).rejects.toMatchObject({ code: 'STORE_LOCKED' });

  const waiting = put(store, '1/b');
  setTimeout(() => other.close(), 50);
  expect(await waiting).toBe('written');
  await store.checkHealth();
});

test('counts and pages stay exact across many key ranges', async () => {
  const store = await open(configOf());
  const names = Array.from({ length: 40_000 }, (_, n) => `1/${(n * 7919) % 40_009}`);
  await Promise.all(names.map((name) => put(store, name, [])));
  names.sort();
  await Promise.all(names.splice(0, 17_000).map((name) => change(store, 'delete', name)));
  await put(store, '1/0', []);
  names.unshift('1/0');
  expect(await store.count('1')).toBe(names.length);
  for (let offset = 0; offset < names.length; offset += 2999) {
    expect(await all(store.names('1', { offset, limit: 3000 }))).toEqual(names.slice(offset, offset + 3000));
  }
});

test('an exact search reads one slice, and a slow one lets other work in between', async () => {
  const store = await open(await closedStore(Array.from({ length: 15_000 }, (_, n) => `1/${n}`)));
  async function turnsTaken(...patterns) {
    let turns = 0;
    let done = false;
    const found = all(store.search({ conditions: patterns.map((pattern) => ({ type: 'URL', pattern })) })).finally(
      () => (done = true),
    );
    for (; !done; turns++) await nextTurn();
    expect(await found).toHaveLength(1);
    return turns;
  }
  expect(await turnsTaken('https://example.org/1/2999')).toBeLessThan(3);
  expect(await turnsTaken('*/2999')).toBeGreaterThan(4);
  expect(await turnsTaken('https://example.org/*', 'https://example.org/1/2999')).toBeLessThan(3);
});

test('a search reads a record once, however many of its values lead to it', async () => {
  const store = await open(configOf());
  const link = (n) => makeValue(n + 1, 'URL', `https://example.org/${n}/`.padEnd(90, 'x'));
  await put(
    store,
    '1/many',
    Array.from({ length: 2000 }, (_, n) => link(n)),
  );
  const batches = [];
  for await (const batch of store.search({ conditions: [{ type: 'URL', pattern: 'https://*x' }] })) batches.push(batch);
  expect(batches.flat().map(({ handle }) => handle)).toEqual(['1/many']);
  expect(batches.length).toBeLessThan(10);
});

describe('a changed case rule', () => {
  const withRule = (config, rule) => configOf({ case_sensitive: rule }, config.directory);

  test('converts the store in both directions', async () => {
    const config = await closedStore(['1/Mixed']);
    const sensitive = await open(withRule(config, 'yes'));
    expect([sensitive.read('1/Mixed')?.handle, sensitive.read('1/MIXED')]).toEqual(['1/Mixed', undefined]);
    await sensitive.close();
    expect((await open(config)).read('1/mixed').handle).toBe('1/Mixed');
    expect(await all(checkStore(config))).toEqual([]);
  });

  test('is refused where two handles would become one', async () => {
    const config = await closedStore(['1/a', '1/A', '1/b'], { case_sensitive: 'yes' });
    await expect(open(withRule(config, 'no'))).rejects.toThrow('- 1/A and 1/a');
    expect(await (await open(config)).count()).toBe(3);
  });

  test('waits while a server runs, and stops a tool that has the old rule', async () => {
    const config = await closedStore();
    const server = new Database(join(config.directory, 'server.lock')).exec('BEGIN EXCLUSIVE');
    const warn = vi.fn();
    const tool = await open(withRule(config, 'yes'), { warn });
    expect([tool.caseSensitive, warn.mock.calls[0][0]]).toEqual([false, expect.stringContaining('next starts')]);
    server.close();
    await open(withRule(config, 'yes'));
    await expect(put(tool, '1/b')).rejects.toMatchObject({ code: 'CASE_RULE_CHANGED' });
  });
});

describe("beside Handle.Net's files", () => {
  test.each([
    ['bdbje', {}],
    ['handles.jdb', {}],
    ['data', { db_directory: 'data' }],
  ])('%s keeps the store shut until a migration is finished', async (name, keys) => {
    const config = configOf(keys);
    mkdirSync(join(config.directory, name));
    const refusal = { code: 'NOT_MIGRATED', remedy: expect.stringContaining(`hdl migrate ${config.directory}`) };
    await expect(open(config)).rejects.toMatchObject(refusal);
    expect(readdirSync(config.directory)).toEqual([name]);

    await put(await open(config, { migrating: true }), '1/a');
    await expect(open(config)).rejects.toMatchObject(refusal);
    await finishMigration(config);
    expect(await (await open(config)).count()).toBe(1);
    await expect(open(config, { migrating: true })).rejects.toMatchObject({ code: 'ALREADY_MIGRATED' });
  });
});

test('a directory is locked for one server at a time', () => {
  const directory = scratchFolder();
  const unlock = lockServerDirectory(directory);
  expect(() => lockServerDirectory(directory)).toThrow('already running');
  unlock();
  lockServerDirectory(directory)();
});

describe('restoring', () => {
  test('works over a damaged store, which is kept', async () => {
    const config = await closedStore();
    const backup = await backUp(config);
    writeFileSync(config.path, 'ruined'.repeat(99));
    const { replaced } = await restoreStore(config, backup);
    expect(readFileSync(replaced, 'utf8')).toContain('ruined');
    expect(await (await open(config)).count()).toBe(1);
  });

  test('changes nothing if the backup is damaged, a server runs or a tool has the store open', async () => {
    const config = await closedStore();
    const [good, bad] = [await backUp(await closedStore([])), await backUp(config)];
    tamper({ path: bad }, 'UPDATE handles SET crc = 0');
    await expect(restoreStore(config, bad)).rejects.toMatchObject({ code: 'BACKUP_DAMAGED' });
    const server = new Database(join(config.directory, 'server.lock')).exec('BEGIN EXCLUSIVE');
    await expect(restoreStore(config, good)).rejects.toMatchObject({ code: 'SERVER_RUNNING' });
    server.close();
    const tool = await open(config);
    await expect(restoreStore(config, good)).rejects.toMatchObject({ code: 'STORE_LOCKED' });
    await expect(tool.checkpoint(config.path)).rejects.toThrow('is a store in use');
    expect(await tool.count()).toBe(1);
  });

  test.each([false, true])('is finished by the next start after a kill (old store moved: %s)', async (moved) => {
    const config = await closedStore();
    copyFileSync(await backUp(await closedStore(['2/a', '2/b'])), `${config.path}.restored`);
    if (moved) renameSync(config.path, `${config.path}.replaced-earlier`);
    expect(await (await open(config)).count('2')).toBe(2);
  });

  test('by copying the file still makes pullers dump', async () => {
    const config = await closedStore();
    copyFileSync(await backUp(config), config.path);
    expect((await (await open(config)).log.bounds(OWN_QUEUE)).completeAfterId).toBeGreaterThan(1e12);
  });
});
