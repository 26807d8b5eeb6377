import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openStore, storeConfigAt } from '@hdl/storage';
import { expect, onTestFinished, test } from 'vitest';
import { receiveTransactions } from './receive-transactions.ts';

test("a relayed queue's date never falls behind a transaction that was received", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'hdl-test-'));
  const store = await openStore(storeConfigAt(join(folder, 'handles.sqlite'), { caseSensitive: false }));
  onTestFinished(() => store.close().then(() => rmSync(folder, { recursive: true })));
  const poll = async (transactions, time) => {
    const records = [{ kind: 'queue', name: '0:sources' }, ...transactions, { kind: 'queueEnd', time }];
    const feed = { label: 'a mirror', transactions: () => [records] };
    await receiveTransactions(store.log, feed, { allQueues: true, lastWriterWins: false });
    return (await store.log.positions()).get('0:sources');
  };
  const home = { kind: 'transaction', id: 7, action: 'home', handle: '0.NA/1', time: 2000 };
  expect(await poll([home], 1000)).toEqual({ lastId: 7, lastTime: 2000 });
  expect(await poll([], 1000)).toEqual({ lastId: 7, lastTime: 2000 });
  expect(await poll([], 3000)).toEqual({ lastId: 7, lastTime: 3000 });
});
