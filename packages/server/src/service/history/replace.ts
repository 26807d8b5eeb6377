import { Flag, type Refusal, ResponseCode, refuse, sameValues } from '@hdl/core';
import type { Call, Outcome } from '../types.ts';
import type { State } from './differences.ts';
import type { HistoryParts } from './parts.ts';

export const CHANGED_MEANWHILE = refuse('tooBusy', 'The handle has just been changed. Nothing was written; try again.');
const WOULD_SUCCEED: Refusal = { kind: 'refusal', code: ResponseCode.success, message: '' };

export interface Replacement {
  readonly handle: string;
  /** What the decision was based on. If the record is something else by now, it is left alone. */
  readonly current: State;
  readonly wanted: State;
  readonly dryRun: boolean;
}

/** Sets a record by an ordinary write. A dry run goes through all of its checks, and stops before the commit. */
export async function replaceRecord({ write }: HistoryParts, replacement: Replacement, call: Call): Promise<Outcome> {
  const { handle, current, wanted, dryRun } = replacement;
  const precondition = (stored: State): Refusal | undefined => {
    const same = stored && current ? sameValues(stored, current) : stored === current;
    return call.precondition?.(stored) ?? (!same ? CHANGED_MEANWHILE : dryRun ? WOULD_SUCCEED : undefined);
  };
  const outcome = await write(wanted ? { kind: 'create', handle, values: wanted } : { kind: 'delete', handle }, {
    ...call,
    flags: call.flags | Flag.overwrite | Flag.doNotRefer,
    precondition,
  });
  return outcome === WOULD_SUCCEED ? { kind: 'done' } : outcome;
}
