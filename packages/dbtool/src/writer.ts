import {
  checkForm,
  checkNewName,
  checkSize,
  foldCase,
  type HandleRecord,
  type HandleValue,
  type HomeRequest,
  planCreate,
  planEdit,
  prefixHandleOf,
  type RecordWrite,
  type Refusal,
  refuse,
  sameValues,
  toBarePrefix,
  toPrefixHandle,
} from '@hdl/core';
import type { Change, Store } from '@hdl/storage';

type Values = readonly HandleValue[];
/** The record as it should be afterwards. Without values it is deleted. */
type Plan = Refusal | { readonly kind: 'edit'; readonly values: Values | undefined } | { readonly kind: 'unchanged' };
export type Applied = Refusal | { readonly kind: 'written' | 'unchanged' };

/** Conflicts come only from a running server or another tool. */
const MAX_ATTEMPTS = 20;
const MAX_PREFIXES_NOTED = 1000;

/**
 * Writes straight to a store, by the server's rules but with no authentication. Calls may overlap: they then share
 * commits, and those for one handle keep their order.
 */
export class OfflineWriter {
  private readonly lastWriteOf = new Map<string, Promise<Applied>>();
  private readonly prefixesWritten = new Set<string>();

  /** `author` is what the history says of these changes. */
  constructor(
    readonly store: Store,
    private readonly author: string,
  ) {}

  async apply(request: RecordWrite): Promise<Applied> {
    return (
      checkForm(request) ??
      this.change(request.handle, (stored) => {
        if (stored) return withinLimits(planEdit(request, stored, false), stored);
        if (request.kind !== 'create') return refuse('handleNotFound');
        return checkNewName(request.handle) ?? withinLimits(planCreate(request.values), stored);
      })
    );
  }

  /** Stores an edited record, unless the store no longer holds what the edit started from. */
  async save({ handle, values }: HandleRecord, original: Values | undefined): Promise<Applied> {
    const request = { kind: 'create', handle, values } as const;
    return (
      checkForm(request) ??
      this.change(handle, (stored) => {
        const isAsRead = stored && original ? sameValues(stored, original) : stored === original;
        if (!isAsRead) return refuse('serverError', 'Someone else has changed this handle in the meantime.');
        return withinLimits(stored ? planEdit(request, stored, true) : planCreate(values), stored);
      })
    );
  }

  /** Stores a record exactly as given, timestamps included. */
  put({ handle, values }: HandleRecord, { overwrite }: { readonly overwrite: boolean }): Promise<Applied> {
    return this.change(handle, (stored) => {
      if (stored && sameValues(stored, values)) return { kind: 'unchanged' };
      return stored && !overwrite ? refuse('handleExists') : { kind: 'edit', values };
    });
  }

  /** Does not read the record, so it also removes one that is damaged. */
  async remove(handle: string): Promise<Applied> {
    const result = await this.store.write({ action: 'delete', handle, author: this.author });
    return result === 'written' ? { kind: result } : refuse('handleNotFound');
  }

  /** Takes `12345` or `0.NA/12345`. */
  async setHomed({ kind, handle }: HomeRequest): Promise<Applied> {
    // A prefix handle is itself homed as 0.NA/0.NA/12345.
    const isPrefix = /^(0\.NA\/)?[^/\s\p{Cc}]+$/iu.test(toBarePrefix(handle));
    if (kind === 'home' && !isPrefix) return refuse('invalidHandle', 'Write a prefix like 12345 or 0.NA/12345.');
    const result = await this.store.write({ action: kind, handle: toPrefixHandle(handle), author: this.author });
    return { kind: result === 'written' ? result : 'unchanged' };
  }

  /** The prefixes under which handles were written that a server would not answer for. */
  async unhomedPrefixes(): Promise<string[]> {
    const prefixes = [...this.prefixesWritten];
    const homed = await Promise.all(prefixes.map((prefix) => this.store.isHomed(prefix)));
    return prefixes.filter((_, n) => !homed[n]);
  }

  private async change(handle: string, plan: (stored: Values | undefined) => Plan): Promise<Applied> {
    const key = foldCase(handle);
    const run = (): Promise<Applied> => this.changeInTurn(handle, plan);
    const applied = this.lastWriteOf.get(key)?.then(run, run) ?? run();
    this.lastWriteOf.set(key, applied);
    try {
      return await applied;
    } finally {
      if (this.lastWriteOf.get(key) === applied) this.lastWriteOf.delete(key);
    }
  }

  private async changeInTurn(handle: string, plan: (stored: Values | undefined) => Plan): Promise<Applied> {
    const { store, author } = this;
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const stored = (await store.read(handle))?.values;
      const planned = plan(stored);
      if (planned.kind !== 'edit') return planned;
      const { values } = planned;
      const keep = values && (values.length > 0 || store.keepsEmptyRecords);
      if (!keep && !stored) return refuse('invalidValue', 'This storage cannot hold a handle without values.');
      const change: Change = keep ? { action: 'put', handle, values } : { action: 'delete', handle };
      if ((await store.write({ ...change, author, expected: stored ?? null })) === 'conflict') continue;
      if (keep && this.prefixesWritten.size < MAX_PREFIXES_NOTED) this.prefixesWritten.add(prefixHandleOf(handle));
      return { kind: 'written' };
    }
    return refuse('tooBusy', 'Others keep changing this handle.');
  }
}

function withinLimits(plan: Plan, stored: Values | undefined): Plan {
  return (plan.kind === 'edit' && plan.values && checkSize(plan.values, stored)) || plan;
}
