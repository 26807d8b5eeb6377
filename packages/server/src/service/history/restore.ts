import type { RestoreJson } from '@hdl/client/rest';
import { MalformedError, refuse } from '@hdl/core';
import { stepsOfRecord } from '@hdl/core/node';
import type { Call, Outcome } from '../types.ts';
import { limitComeback } from './comeback.ts';
import { differences, type State } from './differences.ts';
import type { HistoryParts } from './parts.ts';
import { replaceRecord } from './replace.ts';
import { openHistory, type PastVersion, seesAllOf } from './versions.ts';

export interface RestorePoint {
  /** Absent: the newest. */
  readonly version: number | undefined;
  readonly side: 'before' | 'after';
}

export interface RestoreRequest {
  readonly kind: 'restore';
  readonly handle: string;
  readonly point: RestorePoint;
  readonly dryRun: boolean;
  /** Also bring back secrets, keys and grants that have been replaced or removed. */
  readonly withAccess?: boolean;
}

export interface Restored {
  readonly kind: 'restored';
  readonly report: RestoreJson;
  readonly replaced: State;
}

export function parseRestorePoint(text: string): RestorePoint {
  if (text === 'previous') return { version: undefined, side: 'before' };
  const [, before, digits] = /^(before-)?(\d{1,16})$/.exec(text) ?? [];
  if (!digits) throw new MalformedError('The version to restore must be a number N, "before-N" or "previous".');
  return { version: Number(digits), side: before ? 'before' : 'after' };
}

/** Takes the right to read the history, and the rights of the write that brings the version back. */
export async function restoreVersion(
  parts: HistoryParts,
  { handle, point, dryRun, withAccess = false }: RestoreRequest,
  call: Call,
): Promise<Restored | Outcome> {
  const history = await openHistory(parts, handle, call);
  if (history.kind === 'refusal') return history;
  const version = await findVersion(history.versions, point.version);
  if (!version) return refuse('valuesNotFound', 'The history of this handle has no such version.');
  const earlier = version[point.side];
  if (!earlier) {
    const remedy = point.side === 'after' ? ` To bring back what it deleted, restore before-${version.version}.` : '';
    return refuse('valuesNotFound', `There was no record ${point.side} version ${version.version}.${remedy}`);
  }
  const { current, lastKnown } = history;
  const couldRead = await seesAllOf(
    parts.access,
    call,
    earlier,
    point.side === 'before' ? version.version : version.replacedBy,
  );
  const { values: wanted, leftOut } = limitComeback({ current, lastKnown, wanted: earlier, withAccess, couldRead });
  await call.budget.pace.take(2 * stepsOfRecord(wanted));
  const outcome = await replaceRecord(parts, { handle: version.handle, current, wanted, dryRun }, call);
  if (outcome.kind === 'refusal') return outcome;
  const restored = `${point.side === 'before' ? 'before-' : ''}${version.version}`;
  return {
    kind: 'restored',
    replaced: current,
    report: { handle, restored, changes: differences(current, wanted), leftOut },
  };
}

async function findVersion(
  versions: AsyncIterable<PastVersion>,
  wanted: number | undefined,
): Promise<PastVersion | undefined> {
  for await (const version of versions) {
    if (wanted === undefined || version.version === wanted) return version;
    if (version.version < wanted) break;
  }
  return undefined;
}
