import { setImmediate as nextTurn } from 'node:timers/promises';
import type { MaybePromise } from '../maybe-promise.ts';
import type { HandleValue } from '../values.ts';

/** A step is about a microsecond of work. */
const STEPS_PER_TURN = 5000;

/** To read a record, go through it and print it. */
export function stepsOfRecord(values: readonly HandleValue[] = []): number {
  return values.reduce((steps, { data, references }) => steps + 2 + references.length + data.length / 100, 10);
}

/** Spreads one piece of long work, and all that it runs side by side, over turns of the event loop. */
export class Pace {
  private taken = 0;
  private turn: Promise<void> | undefined;

  /** Whether this turn's share is used up. */
  get isDue(): boolean {
    return this.taken >= STEPS_PER_TURN;
  }

  count(steps: number): void {
    this.taken += steps;
  }

  /** Waits until a turn has room for more work, and counts it at once, so that those who waited too go on waiting. */
  take(steps: number): MaybePromise<void> {
    if (!this.isDue) return this.count(steps);
    this.turn ??= nextTurn().then(() => {
      this.taken = 0;
      this.turn = undefined;
    });
    return this.turn.then(() => this.take(steps));
  }

  /** Hands the items on in batches of a turn's work, and at least one batch, which may be empty. */
  async *slices<T>(items: readonly T[], stepsOf: (item: T) => number): AsyncGenerator<T[]> {
    let slice: T[] = [];
    for (const item of items) {
      if (this.isDue && slice.length > 0) {
        yield slice;
        slice = [];
      }
      const room = this.take(stepsOf(item));
      if (room) await room;
      slice.push(item);
    }
    yield slice;
  }
}
