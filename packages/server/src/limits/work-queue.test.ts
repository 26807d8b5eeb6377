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

test('a flood in one lane gives up a place to another, and they take turns', async () => {
  const queue = new WorkQueue({ running: 1, waiting: 4 });
  const started = [];
  const jobs = ['a1', 'a2', 'a3', 'a4', 'a5', 'b1'].map((name) => queue.run(async () => started.push(name), name[0]));
  expect((await Promise.allSettled(jobs))[4].reason).toBeInstanceOf(TooBusyError);
  expect(started).toEqual(['a1', 'a2', 'b1', 'a3', 'a4']);
});

test("a flood that names many subjects goes ahead of no other sender, and one subject's of no other", async () => {
  const queue = new WorkQueue({ running: 1, waiting: 10 });
  const started = [];
  const names = ['a1', 'a1', 'a1', 'a2', 'a3', 'b1'];
  await Promise.all(names.map((name) => queue.run(async () => started.push(name), name[0], name[1])));
  expect(started).toEqual(['a1', 'a1', 'b1', 'a2', 'a3', 'a1']);
});
