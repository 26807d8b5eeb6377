import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeValue } from '@hdl/core';
import { expect, test } from 'vitest';
import { configOf } from '../../../../test/support/config.ts';
import { scratchFolder } from '../../../../test/support/hdl.ts';
import { all, change, open, put, url, urlOf } from '../../../../test/support/stores.ts';
import { OWN_QUEUE } from '../index.ts';

function storeWith(source) {
  const dir = scratchFolder();
  writeFileSync(join(dir, 'own.mjs'), source);
  return open(configOf({ storage_type: 'custom', storage_module: 'own.mjs', storage_config: { host: 'a.org' } }, dir));
}

const IN_MEMORY = `export default () => {
  const [records, prefixes] = [new Map(), new Set()];
  return {
    read: (handle) => records.get(handle),
    prefixes: () => prefixes,
    handles: () => records.keys(),
    put(handle, values) {
      if (handle === '1/REFUSED') throw new Error('no room');
      records.set(handle, values);
      if (handle === '1/UNSURE') throw new Error('no confirmation');
    },
    delete: (handle) => records.delete(handle),
    home: (prefix) => prefixes.add(prefix),
    unhome: (prefix) => prefixes.delete(prefix),
  };
};`;

test('two methods make a read-only store', async () => {
  const store = await storeWith(`export default ({ config }) => ({
    prefixes: () => ['ab'],
    read: async (handle) => handle === 'AB/BAD' ? [{ index: '1' }] : [{ index: 1, type: 'URL', data: config.host + '/' + handle, ttl: 5 }],
  })`);
  expect((await store.read('ab/x')).values).toEqual([makeValue(1, 'URL', 'a.org/AB/X', { ttl: 5 })]);
  expect([await store.isHomed('0.NA/AB'), store.readOnly]).toEqual([true, true]);
  await expect(store.read('ab/bad')).rejects.toThrow('own.mjs could not read ab/bad: each value needs');
  await expect(store.count('ab')).rejects.toThrow('it has no handles() method');
});

test.each([
  ['export const other = 1', 'default export must be a function'],
  ['export default () => ({ read() {} })', 'no prefixes() method'],
  ['export default () => { throw new Error("no licence"); }', 'no licence'],
])('refuses %s', (source, complaint) => expect(storeWith(source)).rejects.toThrow(complaint));

test('exactly the changes that a module made are logged, also when it fails', async () => {
  const store = await storeWith(IN_MEMORY);
  const writes = ['1/a', '1/refused', '1/unsure', '1/b'].map((name) => put(store, name, url(name), { expected: null }));
  expect((await Promise.allSettled(writes)).map(({ value }) => value)).toEqual([
    'written',
    undefined,
    undefined,
    'written',
  ]);
  expect((await store.log.changesAfter(OWN_QUEUE, 0, 9)).map(({ handle }) => handle)).toEqual([
    '1/a',
    '1/unsure',
    '1/b',
  ]);
});

test('a module can be listed, searched and filled by a dump', async () => {
  const store = await storeWith(IN_MEMORY);
  await Promise.all([put(store, '1/old'), change(store, 'home', '0.NA/1')]);
  const dump = await store.log.openDump();
  await dump.add(
    { records: ['2/a', '2/b', '23/c'].map((handle) => ({ handle, values: url(handle) })), prefixes: ['2'] },
    '',
  );
  await dump.finish(new Map(), { merge: false });
  expect([await urlOf(store, '1/old'), await store.homedPrefixes()]).toEqual([undefined, ['0.NA/2']]);
  expect(await all(store.names('2'))).toEqual(['2/A', '2/B']);
  expect([(await all(store.scan('2/A'))).length, (await all(store.scan('2/GONE'))).length]).toEqual([2, 3]);
  expect(await all(store.search({ conditions: [{ type: 'URL', pattern: '*/c' }] }))).toMatchObject([
    { handle: '23/C' },
  ]);
});
