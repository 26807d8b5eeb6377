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
