// What a release stored must open, whole, in every later one. The fixtures are never written again.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeAdmin, makeValue } from '@hdl/core';
import { expect, test } from 'vitest';
import { atEnd, fixture, scratchFolder } from '../../../test/support/hdl.ts';
import { all } from '../../../test/support/stores.ts';
import { urlValue } from '../../../test/support/values.ts';
import { checkStore, OWN_QUEUE, openStore, storeConfigAt } from './index.ts';

const stamp = { timestamp: 1_700_000_000 };
const url = (path) => urlValue(`https://example.org/${path}`, stamp);
const report = [
  makeValue(100, 'HS_ADMIN', encodeAdmin({ handle: '12345/ADMIN', index: 300, rights: 0x7f3 }), stamp),
  url('new'),
  makeValue(300, 'HS_SECKEY', 'secret', { ...stamp, permissions: 0b1100 }),
  makeValue(2, 'DATA', Buffer.of(0, 255), {
    ...stamp,
    ttlType: 1,
    ttl: 2_500_000_000,
    permissions: 0b1111,
    references: [{ handle: '12345/café', index: 1 }],
  }),
];

test.each(['format-1.sqlite'])('%s opens whole, and takes new writes', async (name) => {
  const path = join(scratchFolder(), 'handles.sqlite');
  copyFileSync(fixture('stores', name), path);
  const config = storeConfigAt(path, { caseSensitive: false });
  const store = await openStore(config);
  atEnd(() => store.close());
  const { log, history } = store;

  expect(await all(store.scan())).toEqual([
    { handle: '12345/café', values: [url('café')] },
    { handle: '12345/empty', values: [] },
    { handle: '12345/Report', values: report },
  ]);
  expect([await store.homedPrefixes(), await store.count('12345')]).toEqual([['0.NA/12345'], 3]);
  const found = await all(store.search({ conditions: [{ type: 'URL', pattern: 'https://example.org/n*' }] }));
  expect(found.map(({ handle }) => handle)).toEqual(['12345/Report']);

  expect(await all(history.versions('12345/REPORT'))).toMatchObject([
    { author: '300:12345/editor', before: [url('old')], after: report },
    { author: '300:12345/ADMIN', before: undefined, after: [url('old')] },
  ]);
  expect(await all(history.versions('12345/gone'))).toMatchObject([
    { before: [url('gone')], after: undefined },
    { after: [url('gone')] },
  ]);

  expect(await log.positions()).toEqual(new Map([['0:2:12345/SITES', { lastId: 7, lastTime: 1_700_000_001_000 }]]));
  expect((await all(log.lastChanges('handle'))).map(({ priority }) => priority)).toEqual([2, 1, 1, 1]);
  await store.write({ action: 'delete', handle: '12345/empty', author: 'test' });
  const logged = (await log.changesAfter(OWN_QUEUE, 0, 100)).map(({ id, action }) => `${id} ${action}`);
  expect(logged).toEqual(['1 home', '2 create', '3 update', '4 create', '5 create', '6 delete', '7 delete']);
  expect(await all(checkStore(config))).toEqual([]);
});
