import { setTimeout as sleep } from 'node:timers/promises';
import { foldCase, type HandleValue, type MaybePromise, type Refusal, refuse } from '@hdl/core';
import type { Store } from './store.ts';

/** Conflicts come only from other processes: tools, or servers on the same database. */
const MAX_ATTEMPTS = 40;

export const NO_EMPTY_RECORDS = refuse('invalidValue', 'This storage cannot hold a handle without values.');

type Values = readonly HandleValue[];

/** Asks for the record to be set to these values, or deleted if there are none, and then for this outcome. */
export interface Commit<Outcome> {
  readonly kind: 'commit';
  readonly values: Values | undefined;
  readonly outcome: Outcome;
}

export interface Attempt<Outcome> {
  readonly handle: string;
  readonly author: string;
  /** Runs once, in the handle's turn, before the record is read. */
  readonly admit?: () => MaybePromise<Refusal | undefined>;
  /** Runs again whenever the record has changed before the commit. Any other result than a commit is final. */
  readonly judge: (stored: Values | undefined) => MaybePromise<Commit<Outcome> | Outcome>;
}

/**
 * A write reads the record, is judged against it, and commits only if the record is still the same; otherwise it is
 * judged anew. So an admin removed a moment ago cannot write, and no look-up happens inside a transaction. Writes may
 * overlap: they then share commits, and those of one handle keep their order.
 */
export class WriteLoop {
  private readonly store: Store;
  private readonly lastWriteOf = new Map<string, Promise<unknown>>();

  constructor(store: Store) {
    this.store = store;
  }

  async run<Outcome extends { readonly kind: string }>(attempt: Attempt<Outcome>): Promise<Outcome | Refusal> {
    const key = foldCase(attempt.handle);
    const start = (): Promise<Outcome | Refusal> => this.runInTurn(attempt);
    const outcome = this.lastWriteOf.get(key)?.then(start, start) ?? start();
    this.lastWriteOf.set(key, outcome);
    try {
      return await outcome;
    } finally {
      if (this.lastWriteOf.get(key) === outcome) this.lastWriteOf.delete(key);
    }
  }

  private async runInTurn<Outcome extends { readonly kind: string }>({
    handle,
    author,
    admit,
    judge,
  }: Attempt<Outcome>): Promise<Outcome | Refusal> {
    const { store } = this;
    const refusal = await admit?.();
    if (refusal) return refusal;
    for (let count = 1; count <= MAX_ATTEMPTS; count++) {
      const stored = (await store.read(handle))?.values;
      const verdict = await judge(stored);
      if (!isCommit(verdict)) return verdict;
      const { values } = verdict;
      const keeps = values && (values.length > 0 || store.keepsEmptyRecords);
      if (!keeps && !stored) return NO_EMPTY_RECORDS;
      const expected = stored ?? null;
      const result = await store.write(
        keeps ? { action: 'put', handle, values, author, expected } : { action: 'delete', handle, author, expected },
      );
      if (result !== 'conflict') return verdict.outcome;
      await sleep(Math.random() * count * 4);
    }
    return refuse('tooBusy', 'Others keep changing this handle. Nothing was written; try again.');
  }
}

function isCommit<Outcome extends { readonly kind: string }>(
  verdict: Commit<Outcome> | Outcome,
): verdict is Commit<Outcome> {
  return verdict.kind === 'commit';
}
