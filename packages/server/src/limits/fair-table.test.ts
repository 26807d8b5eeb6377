import { expect, test } from 'vitest';
import { FairTable } from './fair-table.ts';

const kept = (table, keys) => keys.filter((key) => table.get(key));

test("one sender's flood pushes out only its own entries", () => {
  const table = new FairTable({ entries: 4, entriesPerSender: 4, bytes: Infinity });
  table.set('honest', true, 'a');
  for (const key of [1, 2, 3, 4, 5]) table.set(key, true, 'b');
  expect(kept(table, ['honest', 1, 2, 3, 4, 5])).toEqual(['honest', 3, 4, 5]);
});

test('with many senders the oldest entries go until the bytes fit', () => {
  const table = new FairTable({ entries: 100, entriesPerSender: 100, bytes: 10 });
  for (const key of [1, 2, 3]) table.set(key, true, `sender ${key}`, 3);
  table.set(4, true, 'sender 4', 7);
  expect(kept(table, [1, 2, 3, 4])).toEqual([3, 4]);
});

test('a table that others have filled still takes several entries of one sender', () => {
  const table = new FairTable({ entries: 5, entriesPerSender: 4, bytes: Infinity, assured: 3 });
  for (const key of [1, 2, 3, 4, 5]) table.set(key, true, `sender ${key}`);
  for (const key of ['x', 'y', 'z']) table.set(key, true, 'honest');
  expect(kept(table, [1, 2, 3, 4, 5, 'x', 'y', 'z'])).toEqual([4, 5, 'x', 'y', 'z']);
});

test("one sender's large entries push out only its own", () => {
  const table = new FairTable({ entries: 100, entriesPerSender: 20, bytes: 10 });
  table.set('honest', true, 'a', 1);
  for (const key of [1, 2, 3]) table.set(key, true, 'b', 4);
  expect(kept(table, ['honest', 1, 2, 3])).toEqual(['honest', 2, 3]);
});

test('in a full table, a sender that keeps adding takes one place and then only its own', () => {
  const table = new FairTable({ entries: 5, entriesPerSender: 4, bytes: Infinity });
  for (const key of [1, 2, 3, 4, 5]) table.set(key, true, `sender ${key}`);
  for (const key of ['x', 'y', 'z']) table.set(key, true, 'greedy');
  expect(kept(table, [1, 2, 3, 4, 5, 'x', 'y', 'z'])).toEqual([2, 3, 4, 5, 'z']);
});
