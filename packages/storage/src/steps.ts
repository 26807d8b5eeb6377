import type { MaybePromise } from '@hdl/core';

/**
 * Like an async function, with `yield* wait(x)` for `await x`, but it only pauses at a real promise. So one piece of
 * code serves SQLite, where nothing else may run inside a transaction, and databases across a network.
 */
export type Steps<T> = Generator<Promise<unknown>, T, unknown>;

export function* wait<T>(value: MaybePromise<T>): Steps<T> {
  return value instanceof Promise ? ((yield value) as T) : value;
}

export function run<T>(steps: Steps<T>): MaybePromise<T> {
  const step = steps.next();
  return step.done ? step.value : resume(steps, step);
}

async function resume<T>(steps: Steps<T>, first: IteratorResult<Promise<unknown>, T>): Promise<T> {
  let step = first;
  while (!step.done) {
    const [outcome] = await Promise.allSettled([step.value]);
    step = outcome.status === 'fulfilled' ? steps.next(outcome.value) : steps.throw(outcome.reason);
  }
  return step.value;
}
