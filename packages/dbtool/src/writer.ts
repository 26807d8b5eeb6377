import {
  checkForm,
  checkPrefixForm,
  checkSize,
  type HandleRecord,
  type HandleValue,
  type HomeRequest,
  planWrite,
  prefixHandleOf,
  type RecordWrite,
  type Refusal,
  refuse,
  sameValues,
  toPrefixHandle,
} from '@hdl/core';
import { type Store, WriteLoop } from '@hdl/storage';

type Values = readonly HandleValue[];
/** The record as it should be afterwards. Without values it is deleted. */
type Plan = Refusal | { readonly kind: 'edit'; readonly values: Values | undefined } | { readonly kind: 'unchanged' };
export type Applied = Refusal | { readonly kind: 'written' | 'unchanged' };

const MAX_PREFIXES_NOTED = 1000;

/** Writes straight to a store, by the server's rules but with no authentication. Calls may overlap. */
export class OfflineWriter {
  private readonly loop: WriteLoop;
  private readonly prefixesWritten = new Set<string>();

  /** `author` is what the history says of these changes. */
  constructor(
    readonly store: Store,
    private readonly author: string,
  ) {
    this.loop = new WriteLoop(store);
  }

  async apply(request: RecordWrite): Promise<Applied> {
    return checkForm(request) ?? this.change(request.handle, (stored) => this.plan(request, stored, false));
  }

  /** Stores an edited record, unless the store no longer holds what the edit started from. */
  async save({ handle, values }: HandleRecord, original: Values | undefined): Promise<Applied> {
    const request = { kind: 'create', handle, values } as const;
    return (
      checkForm(request) ??
      this.change(handle, (stored) => {
        const isAsRead = stored && original ? sameValues(stored, original) : stored === original;
        if (!isAsRead) return refuse('serverError', 'Someone else has changed this handle in the meantime.');
        return this.plan(request, stored, true);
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
    const refusal = checkPrefixForm({ kind, handle });
    if (refusal) return refusal;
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
    let puts = false;
    const applied = await this.loop.run<Applied>({
      handle,
      author: this.author,
      judge(stored) {
        const planned = plan(stored);
        if (planned.kind !== 'edit') return planned;
        puts = planned.values !== undefined;
        return { kind: 'commit', values: planned.values, outcome: { kind: 'written' } };
      },
    });
    if (applied.kind === 'written' && puts && this.prefixesWritten.size < MAX_PREFIXES_NOTED) {
      this.prefixesWritten.add(prefixHandleOf(handle));
    }
    return applied;
  }

  private plan(request: RecordWrite, stored: Values | undefined, overwrite: boolean): Plan {
    const plan = planWrite(request, stored, overwrite, this.store.clock);
    return (plan.kind === 'edit' && plan.values && checkSize(plan.values, stored)) || plan;
  }
}
