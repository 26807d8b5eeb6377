import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Budget } from './budget.ts';
import { connectionCap } from './descriptors.ts';
import { checkJsonParts } from './json.ts';
import { SenderQuota } from './senders.ts';
import { TooBusyError } from './work-queue.ts';

test('work that runs side by side shares the turns of one request', async () => {
  const { pace } = new Budget();
  let done = 0;
  const jobs = Array.from({ length: 20 }, async () => {
    await pace.take(2500);
    done++;
  });
  const doneByTurn = [];
  for (let before = 0; before < jobs.length; before += doneByTurn.at(-1)) {
    await nextTurn();
    doneByTurn.push(done - before);
  }
  expect(Math.max(...doneByTurn.slice(1))).toBe(2);
});

test('an item of a long list has limits of its own, and the pace of the list', () => {
  const budget = new Budget();
  budget.spend('elements', 50_000);
  expect(() => budget.spend('elements', 1)).toThrow('more than 50,000 elements');
  expect([budget.forItem().allows('elements', 1), budget.forItem().pace.isDue]).toEqual([true, true]);
});

test.each([64, 1024, 4096, 6000])('all ports together leave some of %d descriptors free', (limit) => {
  const ports = ['udp', 'tcp', 'http', 'tcp', 'http'].map((kind) => ({ kind }));
  const total = ports.slice(1).reduce((sum, { kind }) => sum + connectionCap(kind, ports, limit), 0);
  expect(total).toBeLessThanOrEqual(limit - Math.min(512, limit / 2));
  expect(total).toBeGreaterThan(limit / 3);
});

test('with descriptors to spare, the usual caps hold', () => {
  const ports = [{ kind: 'tcp' }, { kind: 'http' }];
  expect(ports.map(({ kind }) => connectionCap(kind, ports, Infinity))).toEqual([4096, 2048]);
});

test('brackets and commas count towards the limit of JSON only outside strings', () => {
  expect(() => checkJsonParts(JSON.stringify(['"[,{\\'.repeat(100_000)]), 10)).not.toThrow();
  expect(() => checkJsonParts(JSON.stringify(['\\', ...Array(10).fill(0)]), 10)).toThrow('more than 10 ');
});

test("a sender at its quota is refused until a job ends, and another's job runs", async () => {
  const quota = new SenderQuota(1);
  const first = quota.run('a', nextTurn);
  await expect(quota.run('a', nextTurn)).rejects.toThrow(TooBusyError);
  expect(await quota.run('b', async () => 'ran')).toBe('ran');
  await first;
  expect(await quota.run('a', async () => 'ran')).toBe('ran');
});
