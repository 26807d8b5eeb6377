import { expect, test } from 'vitest';
import { delayOfFirstRound } from './settings.ts';

test.each([
  { startTime: undefined, delay: 0 },
  { startTime: 10_250, delay: 250 },
  { startTime: 10_000, delay: 0 },
  { startTime: 9_700, delay: 0 },
  { startTime: 9_730, delay: 30 },
])('at 10000, with rounds every 100 from $startTime, the first is in $delay', ({ startTime, delay }) => {
  expect(delayOfFirstRound({ startTime, intervalMs: 100 }, 10_000)).toBe(delay);
});
