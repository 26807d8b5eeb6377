import { expect, test } from 'vitest';
import { TooBusyError, WorkQueue } from './work-queue.ts';

test('jobs beyond the bound are refused at once, and a failed job frees its place', async () => {
  const queue = new WorkQueue({ running: 1, waiting: 1 });
  let fail;
  const first = queue.run(
    () =>
      new Promise((_, reject) => {
        fail = reject;
      }),
  );
  const second = queue.run(async () => 'second');
  await expect(queue.run(async () => 'third')).rejects.toThrow(TooBusyError);
  fail(new Error('first'));
  await expect(first).rejects.toThrow('first');
  expect([await second, await queue.run(async () => 'fourth')]).toEqual(['second', 'fourth']);
});
