import { afterEach, expect, test, vi } from 'vitest';
import { proven } from '../../../../../test/support/service.ts';
import { Guesses } from './guesses.ts';
import { SessionTable } from './session-table.ts';

const user = { id: '300:1/a', caller: proven({ index: 300, handle: '1/a' }) };

afterEach(() => vi.useRealTimers());

test("a flood of sessions pushes out neither a login nor another client's challenge", () => {
  const table = new SessionTable(60_000, { entries: 10, entriesPerSender: 5, bytes: 1000 });
  const [signedIn, waiting] = [table.open('flooder'), table.open('other')];
  table.setUser(signedIn, user);
  const flood = Array.from({ length: 100 }, () => table.open('flooder'));
  expect([table.find(signedIn.id), table.find(waiting.id)]).toEqual([signedIn, waiting]);
  expect(flood.filter(({ id }) => table.find(id))).toHaveLength(5);
});

test('each use restarts the idle time, and an ended session cannot be signed in', () => {
  vi.useFakeTimers();
  const table = new SessionTable(1000);
  const session = table.open('client');
  const foundAfter = (ms) => vi.advanceTimersByTime(ms) && table.find(session.id) !== undefined;
  expect([foundAfter(900), foundAfter(900), foundAfter(1100)]).toEqual([true, true, false]);
  table.setUser(session, user);
  expect(table.find(session.id)).toBeUndefined();
});

test('past its allowance a guesser learns nothing from a right guess, and only that guesser is held up', async () => {
  const guesses = new Guesses();
  const guess = (address, account, right) =>
    guesses.ration({ address, targets: [account] }, async () => right, Boolean).catch(({ status }) => status);
  const burst = Array.from({ length: 50 }, (_, n) => guess(`2001:db8::${n + 1}`, '1/a', n === 49));
  expect(await burst[49]).toBe(429);
  expect(await guess('2001:db8:0:0:1::', '1/a', true)).toBe(429);
  expect([await guess('2001:db8:1::1', '1/a', true), await guess('2001:db8::1', '1/b', true)]).toEqual([true, true]);
});
