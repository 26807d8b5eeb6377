import type { Resolver } from '@hdl/client';
import type { Listing } from '@hdl/client/listing';
import { type HandleRecord, type HandleValue, LINK_TYPES, Permission, sameValues } from '@hdl/core';
import type { Credentials } from '@hdl/core/node';
import { failureOf, readCurrent } from '../lookups.ts';
import { moveValue, type UrlChange } from './move-value.ts';
import { fitsOnALine, type UndoFile } from './undo-file.ts';
import type { UrlMove } from './url-move.ts';

export interface Change extends UrlChange {
  readonly index: number;
}

/** What became of one handle. */
export interface Rewrite {
  readonly handle: string;
  readonly changes: readonly Change[];
  /** Why the handle, or some of its values, had to be left as they are. */
  readonly problems: readonly string[];
}

interface Plan extends Rewrite {
  readonly before: HandleRecord;
  readonly after: readonly HandleValue[];
}

const GROUP_SIZE = 64;

export class Rewriter {
  constructor(
    private readonly resolver: Resolver,
    private readonly credentials: Credentials,
    private readonly move: UrlMove,
  ) {}

  /** What `apply` would do now, a group of handles at a time. */
  async *preview(listing: Listing): AsyncGenerator<readonly Rewrite[]> {
    for await (const handles of listing.groups(GROUP_SIZE)) yield await this.planAll(handles);
  }

  async *apply(listing: Listing, undo: UndoFile): AsyncGenerator<readonly Rewrite[]> {
    for await (const handles of listing.groups(GROUP_SIZE)) {
      const plans = await this.planAll(handles);
      undo.add(plans.filter(({ after }) => after.length > 0).map(({ before }) => before));
      // A lost server ends the job, but only after the rest of the group has been accounted for.
      const outcomes = await Promise.allSettled(plans.map((plan) => this.carryOut(plan, undo)));
      yield outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
      for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    }
  }

  private planAll(handles: readonly string[]): Promise<Plan[]> {
    return Promise.all(handles.map((handle) => this.plan(handle)));
  }

  private async plan(handle: string): Promise<Plan> {
    const current = await this.read(handle);
    const problems = 'failure' in current ? [current.failure] : [];
    if ('partial' in current && current.partial) problems.push('it has private URLs that this identity may not read');
    const before: HandleValue[] = [];
    const after: HandleValue[] = [];
    const changes: Change[] = [];
    for (const value of 'values' in current ? current.values : []) {
      const moved = moveValue(value, this.move);
      if (!moved) continue;
      const obstacle = this.obstacleTo(handle, moved.value);
      if (obstacle) problems.push(`value ${value.index} ${obstacle}`);
      else {
        before.push(value);
        after.push(moved.value);
        changes.push(...moved.changes.map((change) => ({ index: value.index, ...change })));
      }
    }
    return { handle, changes, problems, before: { handle, values: before }, after };
  }

  private obstacleTo(handle: string, moved: HandleValue): string | undefined {
    if (!(moved.permissions & Permission.adminWrite)) return 'is read-only';
    if (moveValue(moved, this.move)) return 'would still match --from, so a second run would move it again';
    return fitsOnALine(handle)
      ? undefined
      : 'could not be restored, since a batch file cannot hold the name of this handle';
  }

  /** The protocol has no conditional write. A second look just before it leaves a gap of one round trip. */
  private async carryOut(plan: Plan, undo: UndoFile): Promise<Rewrite> {
    const { handle, before, after } = plan;
    if (after.length === 0) return plan;
    const current = await this.read(handle);
    const indexes = new Set(after.map(({ index }) => index));
    let failure: string | undefined;
    if ('failure' in current) failure = current.failure;
    else if (
      sameValues(
        before.values,
        current.values.filter(({ index }) => indexes.has(index)),
      )
    ) {
      const request = { kind: 'modifyValues', handle, values: after } as const;
      failure = failureOf(await this.resolver.send(request, { credentials: this.credentials }));
    } else failure = 'somebody changed it meanwhile';
    if (!failure) return plan;
    undo.withdraw(before);
    return { handle, changes: [], problems: [...plan.problems, failure] };
  }

  private read(handle: string): ReturnType<typeof readCurrent> {
    return readCurrent(this.resolver, { handle, indexes: [], types: LINK_TYPES }, { credentials: this.credentials });
  }
}
