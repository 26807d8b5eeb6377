// What every writable back end must do.
import { join } from 'node:path';
import { foldCase, makeValue, sortedByIndex } from '@hdl/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { configOf } from '../../../test/support/config.ts';
import { scratchFolder } from '../../../test/support/hdl.ts';
import {
  all,
  change,
  databaseWithTables,
  describeOn,
  open,
  put,
  sqlKeys,
  url,
  urlOf,
} from '../../../test/support/stores.ts';
import { checkStore, OWN_QUEUE, restoreStore, storeConfigAt } from './index.ts';

const DAY_MS = 86_400_000;
const QUEUE = '0:sources';
const folded = (names) => names.map((name) => foldCase(name.handle ?? name));
const ownLog = async (store) =>
  (await store.log.changesAfter(OWN_QUEUE, 0, 1000)).map(
    ({ id, action, handle }) => `${id} ${action} ${foldCase(handle)}`,
  );
const pulled = (id, handle, address, time = id) => ({ id, handle, time, action: 'update', values: url(address) });
const pull = (store, changes, rest = {}) =>
  store.log.apply({ queue: QUEUE, changes, position: { lastId: changes.at(-1).id, lastTime: 99 }, ...rest });

describe.each([
  { title: 'SQLite' },
  { title: 'PostgreSQL', engine: 'PostgreSQL' },
  { title: 'PostgreSQL with log tables', engine: 'PostgreSQL', log: true },
  { title: 'MariaDB', engine: 'MariaDB' },
  { title: 'MariaDB with log tables', engine: 'MariaDB', log: true },
])('$title', ({ engine, log }) => {
  const opened = [];
  afterEach(async () => {
    vi.useRealTimers();
    for (const store of opened.splice(0)) await store.close();
  });
  async function reopen(config, options?) {
    opened.push(await open(config, options));
    return opened.at(-1);
  }
  const newConfig = async (keys = {}) =>
    configOf({ ...keys, ...(engine && sqlKeys(await databaseWithTables(engine, { log }))) });
  const newStore = async (keys?) => reopen(await newConfig(keys));

  describeOn(engine, 'records', () => {
    test('keeps every field of a value, under any spelling of a to z', async () => {
      const store = await newStore();
      const references = [{ handle: '12345/a:b\t\\%é😀', index: 300 }];
      const values = [
        makeValue(1, 'déSc\\x41', Buffer.from([0, 255, 39, 92]), { ttlType: 1, ttl: 0xfffffff0, references }),
        makeValue(2, '', '', { permissions: 0b0101, timestamp: 0xf0000000 }),
        makeValue(0x7fffffff, 'LARGE', Buffer.alloc(200_000, 7)),
        ...Array.from({ length: 40 }, (_, n) => makeValue(100 + n, 'N', `${n}`)),
      ];
      await put(store, "12345/Café's \\x41 100%_😀", values);
      expect(sortedByIndex((await store.read("12345/cAFé'S \\X41 100%_😀")).values)).toEqual(sortedByIndex(values));
      expect(await store.read("12345/CAFÉ's \\x41 100%_😀")).toBeUndefined();
    });

    test('keeps names apart that are not UTF-8 or hold a zero byte', async () => {
      const store = await newStore();
      const names = ['1/\0', '1/\0A', '1/A\udce8', '1/A\udce9', '1/A\ufffd', '1/B'];
      for (const [n, name] of names.entries()) await put(store, name, url(`${n}`));
      expect(await Promise.all(names.map((name) => urlOf(store, name)))).toEqual(['0', '1', '2', '3', '4', '5']);
      expect(await all(store.names('1'))).toEqual(names);
      expect(folded(await all(store.scan(names[2])))).toEqual(names.slice(3));
      expect(folded(await store.log.changesAfter(OWN_QUEUE, 0, 9))).toEqual(names);
    });

    test('tells handles apart by case when asked to, but not prefixes', async () => {
      const store = await newStore({ case_sensitive: 'yes' });
      for (const name of ['ab/x', 'ab/X', 'AB/x', 'ac/x']) await put(store, name, url(name));
      expect(await urlOf(store, 'ab/X')).toBe('ab/X');
      expect(await all(store.names('Ab'))).toEqual(['AB/x', 'ab/X', 'ab/x']);
      expect(await all(store.names('AB', { offset: 1, limit: 1 }))).toEqual(['ab/X']);
      expect(await store.count('aB')).toBe(3);
      expect(await all(store.history.versions('ab/x'))).toHaveLength(1);
    });

    test('writes only over what the caller expected, in call order', async () => {
      const store = await newStore();
      const results = await Promise.all([
        put(store, '1/a', url('first'), { expected: null }),
        put(store, '1/A', url('rival'), { expected: null }),
        put(store, '1/a', url('second'), { expected: url('first') }),
        change(store, 'delete', '1/a', { expected: url('first') }),
        put(store, '1/b', url('x'), { expected: url('first') }),
        change(store, 'delete', '1/b'),
      ]);
      expect(results).toEqual(['written', 'conflict', 'written', 'conflict', 'conflict', 'unchanged']);
      expect(await urlOf(store, '1/a')).toBe('second');
      expect(await ownLog(store)).toEqual(['1 create 1/A', '2 update 1/A']);
    });

    test('lets one write of a group fail alone', async () => {
      const store = await newStore();
      const broken = [{ ...url('x')[0], references: undefined }];
      const results = await Promise.allSettled([put(store, '1/a'), put(store, '1/b', broken), put(store, '1/c')]);
      expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
      expect(await ownLog(store)).toEqual(['1 create 1/A', '2 create 1/C']);
      await store.checkHealth();
    });

    test('keeps a record without values, or logs that it is gone', async () => {
      const store = await newStore();
      await put(store, '1/a');
      await put(store, '1/a', []);
      expect((await store.read('1/a'))?.values).toEqual(engine ? undefined : []);
      expect((await ownLog(store))[1]).toBe(engine ? '2 delete 1/A' : '2 update 1/A');
    });

    test('homes and unhomes prefixes in any case', async () => {
      const store = await newStore({ case_sensitive: 'yes' });
      expect(await change(store, 'home', '0.na/ab')).toBe('written');
      expect(await change(store, 'home', '0.NA/AB')).toBe('unchanged');
      expect([await store.isHomed('0.NA/aB'), await store.homedPrefixes()]).toEqual([true, ['0.NA/AB']]);
      expect(await change(store, 'unhome', '0.NA/Ab')).toBe('written');
      expect(await store.isHomed('0.NA/aB')).toBe(false);
      expect(await ownLog(store)).toEqual(['1 home 0.NA/AB', '2 unhome 0.NA/AB']);
    });

    test('counts, pages and scans exactly one prefix', async () => {
      const store = await newStore();
      const names = Array.from({ length: 1100 }, (_, n) => `1_3/${n}`).sort();
      const others = ['123/A', '1_3.4/A', '1_30/A', '1_3'];
      await Promise.all([...others, ...names].map((name) => put(store, name)));
      expect([await store.count('1_3'), await store.count('1%'), await store.count()]).toEqual([1100, 0, 1104]);
      expect(await all(store.names('1_3'))).toEqual(names);
      for (const offset of [0, 400, 800, 1200, 7]) {
        expect(await all(store.names('1_3', { offset, limit: 400 }))).toEqual(names.slice(offset, offset + 400));
      }
      expect(await all(store.names('1_3', { limit: 0 }))).toEqual([]);
      expect(folded(await all(store.scan()))).toEqual([...others, ...names].sort());
      expect(folded(await all(store.scan('1_3/998A')))).toEqual(['1_3/999', '1_30/A']);
    });

    test('shows what another process wrote, and finishes its own writes before closing', async () => {
      const config = await newConfig();
      const [server, tool] = [await reopen(config), await reopen(config)];
      await Promise.all([put(server, '1/a', url('old')), change(server, 'home', '0.NA/1')]);
      for (let n = 0; n < 100; n++) await Promise.all([server.read('1/a'), server.isHomed('0.NA/1')]);
      await Promise.all([put(tool, '1/a', url('new')), change(tool, 'unhome', '0.NA/1'), tool.close()]);
      expect([await urlOf(server, '1/a'), await server.isHomed('0.NA/1')]).toEqual(['new', false]);
      expect(await ownLog(server)).toHaveLength(4);
    });

    test('refuses every change when read-only', async () => {
      const store = await reopen(await newConfig(), { readOnly: true });
      for (const attempt of [() => put(store, '1/a'), () => pull(store, [pulled(1, '1/a', 'x')])]) {
        await expect(attempt()).rejects.toMatchObject({ code: 'STORE_READ_ONLY' });
      }
      expect(await store.count()).toBe(0);
    });
  });

  describeOn(engine, 'search', () => {
    const long = `https://a.org/${'x'.repeat(200)}`;
    const records = {
      '1/A': [makeValue(1, 'URL', 'https://a.org/1'), makeValue(2, 'url', 'https://a.org/2'), makeValue(3, 'N', 'é')],
      '1/B': [makeValue(1, 'URL', 'https://a.org/100%_\\'), makeValue(2, 'N', 'hidden', { permissions: 0b1100 })],
      '1/C': [makeValue(1, 'URL', `${long}1`), makeValue(2, 'HS_SECKEY', 'secret', { permissions: 0b1110 })],
      '12/D': [makeValue(1, 'URL', `${long}2`), makeValue(2, 'HS_ADMIN', 'admin'), makeValue(3, 'N', '')],
    };

    test('finds each match once, by public values alone', async () => {
      const store = await newStore();
      await put(store, '1/B', url('replaced'));
      await Promise.all(Object.entries(records).map(([handle, values]) => put(store, handle, values)));
      const cases = [
        ['url=https://a.org/1', '1/A'],
        ['URL=https://a.org/*', '1/A 1/B 1/C 12/D'],
        ['URL=https://a.org/*', '1/A 1/B 1/C', '1'],
        ['URL=*%_\\', '1/B'],
        ['URL=https://a.org/_', ''],
        ['URL=HTTPS://*', ''],
        [`URL=${long}2`, '12/D'],
        ['URL=*org*x*1', '1/C'],
        ['URL=*/1 URL=*/2', ''],
        ['URL=*/2 N=é', '1/A'],
        ['N=*', '1/A 12/D'],
        ['N=', '12/D'],
        ['N=hidden', ''],
        ['HS_SECKEY=*', ''],
        ['HS_ADMIN=ad*', '12/D'],
        ['URL=replaced', ''],
      ];
      for (const [text, expected, prefix] of cases) {
        const conditions = text.split(' ').map((pair) => ({ type: pair.split('=')[0], pattern: pair.split('=')[1] }));
        const found = await all(store.search({ prefix, conditions }));
        expect(folded(found).sort().join(' '), text).toBe(expected);
        expect(found.flatMap(({ values }) => values).filter(({ data }) => /secret|hidden/.test(data))).toEqual([]);
      }
      expect(await all(store.search({ conditions: [] }))).toEqual([]);
    });
  });

  describeOn(engine, 'history', () => {
    const story = async (versions) =>
      (await all(versions)).map(({ action, author, before, after }) =>
        [action, author, before?.[0].data, after?.[0].data].join(' '),
      );

    test('tells who changed a handle from what to what, across deletes', async () => {
      const store = await newStore();
      await put(store, '1/a', url('one'), { author: '300:1/ann' });
      await put(store, '1/A', url('two'), { author: '300:1/bob' });
      await change(store, 'delete', '1/a', { author: 'dbremove' });
      await pull(store, [pulled(5, '1/a', 'three')]);
      const expected = [
        'create replication  three',
        'delete dbremove two ',
        'update 300:1/bob one two',
        'create 300:1/ann  one',
      ];
      expect(await story(store.history.versions('1/a'))).toEqual(expected);
      const [, second] = await all(store.history.versions('1/a'));
      expect(await story(store.history.versions('1/a', second.version))).toEqual(expected.slice(2));
    });

    test("gives an author's changes in a time range, but not those made meanwhile", async () => {
      const store = await newStore();
      vi.useFakeTimers({ toFake: ['Date'] });
      const start = Date.now();
      await put(store, '1/early', url('x'), { author: '300:1/ann' });
      vi.setSystemTime(start + 10);
      await Promise.all(Array.from({ length: 120 }, (_, n) => put(store, `1/${n}`, url('x'), { author: '300:1/Ann' })));
      await Promise.all(['301:1/ann', '300:1/bob'].map((author) => put(store, '1/other', url('x'), { author })));
      const count = async (query) => (await all(store.history.changesBy(query))).length;
      expect(await count({ author: '300:1/ANN' })).toBe(121);
      expect(await count({ author: '1/ann', from: start + 10, to: start + 10 })).toBe(121);
      expect(await count({ author: '300:1/ann', to: start + 9 })).toBe(1);
      let seen = 0;
      for await (const versions of store.history.changesBy({ author: '300:1/ann' })) {
        seen += versions.length;
        await put(store, '1/undo', url('x'), { author: '300:1/ann' });
      }
      expect(seen).toBe(121);
    });

    test('ages apart from what pullers get', async () => {
      const store = await newStore();
      for (const name of ['1/a', '1/b', '1/a', '1/c']) await put(store, name);
      expect(await store.history.erase('1/A')).toBe(2);
      expect(await all(store.history.versions('1/a'))).toEqual([]);
      expect(await ownLog(store)).toHaveLength(4);
      await store.log.pruneForPullers(Date.now() + 1);
      expect(await ownLog(store)).toEqual(['4 create 1/C']);
      expect(await store.log.bounds(OWN_QUEUE)).toMatchObject({ newestId: 4, completeAfterId: 3 });
      expect(await all(store.history.versions('1/b'))).toHaveLength(1);
    });

    test('forgets for good what is past the retention time', async () => {
      const config = await newConfig({ history_num_days_to_keep: '2' });
      const forEver = await reopen({ ...config, log: { ...config.log, historyMs: Number.POSITIVE_INFINITY } });
      vi.useFakeTimers({ toFake: ['Date'], now: Date.now() - 3 * DAY_MS });
      await put(forEver, '1/a', url('old'));
      vi.useRealTimers();
      await put(forEver, '1/a', url('new'));
      expect(await all((await reopen(config)).history.versions('1/a'))).toHaveLength(1);
      await expect.poll(() => all(forEver.history.versions('1/a')), { timeout: 30_000 }).toHaveLength(1);
      expect(await ownLog(forEver)).toHaveLength(2);
    });
  });

  describeOn(engine, 'change log', () => {
    test('applies a pull once, with its position, outside the own queue', async () => {
      const store = await newStore();
      await pull(store, [
        pulled(3, '1/a', 'old'),
        { ...pulled(4, '2/a', 'x'), ignored: true },
        pulled(7, '1/a', 'new'),
      ]);
      await pull(store, [pulled(3, '1/a', 'old')]);
      expect([await urlOf(store, '1/a'), await urlOf(store, '2/a')]).toEqual(['new', undefined]);
      expect(await store.log.positions()).toEqual(new Map([[QUEUE, { lastId: 7, lastTime: 99 }]]));
      expect((await store.log.changesAfter(QUEUE, 3, 9)).map(({ id, time }) => [id, time])).toEqual([
        [4, 4],
        [7, 7],
      ]);
      expect(await ownLog(store)).toEqual([]);
    });

    test('lets the last writer win, and keeps the deleted dead', async () => {
      const store = await newStore();
      const future = Date.now() + DAY_MS;
      await store.log.trackLastChanges(2);
      await pull(store, [pulled(1, '1/a', 'remote', future)], { priority: 3 });
      await change(store, 'delete', '1/A');
      await pull(store, [pulled(2, '1/a', 'tie', future + 1)], { priority: 1 });
      expect(await store.read('1/a')).toBeUndefined();
      expect(await all(store.log.lastChanges('handle'))).toMatchObject([{ time: future + 1, priority: 2 }]);
      await pull(store, [pulled(3, '1/a', 'tie', future + 1)], { priority: 3 });
      expect(await urlOf(store, '1/a')).toBe('tie');
    });

    test('shows a dump only when it is finished, also after a restart', async () => {
      const config = await newConfig();
      const first = await reopen(config);
      await Promise.all([put(first, '1/old', url('before')), change(first, 'home', '0.NA/1')]);
      await pull(first, [pulled(9, '1/pulled', 'x')]);
      await (await first.log.openDump()).add({ records: [{ handle: '2/a', values: url('a') }] }, 'half');
      await first.close();

      const store = await reopen(config);
      const dump = await store.log.openDump();
      expect([dump.progress, await store.read('2/a'), await store.count()]).toEqual(['half', undefined, 2]);
      await dump.add({ records: [{ handle: '2/A', values: url('again') }], prefixes: ['0.NA/2'] }, 'all');
      const positions = new Map([[QUEUE, { lastId: 5, lastTime: 6 }]]);
      await dump.finish(positions, { merge: false });
      expect([await urlOf(store, '2/a'), await store.count(), await store.homedPrefixes()]).toEqual([
        'again',
        1,
        ['0.NA/2'],
      ]);
      expect(await store.log.positions()).toEqual(positions);
      expect(await store.log.bounds(QUEUE)).toEqual({ newestId: 5, completeAfterId: 5, needsDumpFirst: true });
      expect(await store.log.changesAfter(QUEUE, 0, 9)).toEqual([]);
      expect((await store.log.openDump()).progress).toBeUndefined();
      expect(await story(store, '1/old')).toEqual([url('before')]);
    });
    const story = async (store, handle) => (await all(store.history.versions(handle))).map(({ after }) => after);

    test('merges a dump, except over later local changes', async () => {
      const store = await newStore();
      await store.log.trackLastChanges(1);
      for (const name of ['1/kept', '1/later', '1/earlier']) await put(store, name, url('local'));
      const dump = await store.log.openDump();
      const entry = (handle, time) => ({ of: 'handle', handle, time, priority: 2 });
      const records = ['1/later', '1/earlier', '1/new'].map((handle) => ({ handle, values: url('dumped') }));
      await dump.add({ records, lastChanges: [entry('1/later', 5), entry('1/earlier', Date.now() + DAY_MS)] }, '');
      await dump.finish(new Map(), { merge: true });
      const found = await Promise.all(['kept', 'later', 'earlier', 'new'].map((name) => urlOf(store, `1/${name}`)));
      expect(found).toEqual(['local', 'local', 'dumped', 'dumped']);
    });

    test('takes over from another server', async () => {
      const store = await newStore();
      await pull(store, [pulled(40, '1/a', 'x'), pulled(41, '1/b', 'x')]);
      await store.log.takeOver(QUEUE);
      await put(store, '1/c');
      expect(await ownLog(store)).toEqual(['40 create 1/A', '41 create 1/B', '42 create 1/C']);
      expect(await store.log.positions()).toEqual(new Map());
      await expect(store.log.continueAfter(41)).rejects.toMatchObject({ code: 'LOG_AHEAD' });
      await store.log.continueAfter(90);
      expect(await store.log.bounds(OWN_QUEUE)).toEqual({ newestId: 90, completeAfterId: 90, needsDumpFirst: true });
      await store.log.writeNote('role', 'primary');
      expect([await store.log.readNote('role'), await store.log.readNote('other')]).toEqual(['primary', undefined]);
    });
  });

  describeOn(engine, 'backups', () => {
    test('bring back handles, prefixes and positions, and make pullers dump', async () => {
      const config = await newConfig();
      const before = await reopen(config);
      await Promise.all([put(before, '1/a', url('saved')), change(before, 'home', '0.NA/1')]);
      await pull(before, [pulled(9, '1/pulled', 'x')]);
      const backup = await before.checkpoint(join(scratchFolder(), 'backup.sqlite'));
      await Promise.all([put(before, '1/a', url('lost')), put(before, '1/later'), before.close()]);

      const { replaced, ...counts } = await restoreStore(config, backup);
      expect(counts).toEqual({ handles: 2, prefixes: 1 });
      const store = await reopen(config);
      expect([await urlOf(store, '1/a'), await store.read('1/later')]).toEqual(['saved', undefined]);
      expect((await store.log.positions()).get(QUEUE).lastId).toBe(9);
      expect((await store.log.bounds(OWN_QUEUE)).completeAfterId).toBeGreaterThan(1e12);
      expect(await all(checkStore(config))).toEqual([]);
      expect(await urlOf(await reopen(storeConfigAt(replaced), { readOnly: true }), '1/a')).toBe('lost');
    });
  });
});
