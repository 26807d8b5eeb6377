import type { MaybePromise } from '@hdl/core';

/**
 * Like an async function, with `yield* wait(x)` for `await x`, but it only pauses at a real promise. So one piece of
 * code serves SQLite, where nothing else may run inside a transaction, and databases across a network.
 */
export type Steps<T> = Generator<Promise<unknown>, T, unknown>;

export function* wait<T>(value: MaybePromise<T>): Steps<T> {
  return value instanceof Promise ? ((yield value) as T) : value;
}

export function run<T>(steps: Steps<T>, step = steps.next()): MaybePromise<T> {
  if (step.done) return step.value;
  return step.value.then(
    (value) => run(steps, steps.next(value)),
    (error: unknown) => run(steps, steps.throw(error)),
  );
}
