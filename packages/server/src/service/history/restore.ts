import type { RestoreJson } from '@hdl/client/rest';
import { MalformedError, refuse } from '@hdl/core';
import type { Version } from '@hdl/storage';
import type { Call, Outcome } from '../types.ts';
import { differences, type State } from './differences.ts';
import type { HistoryParts } from './parts.ts';
import { replaceRecord } from './replace.ts';
import { readHistory } from './versions.ts';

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
  { handle, point, dryRun }: RestoreRequest,
  call: Call,
): Promise<Restored | Outcome> {
  const history = await readHistory(parts, handle, call.caller);
  if (history.kind === 'refusal') return history;
  const version = await findVersion(history.versions, point.version);
  if (!version) return refuse('valuesNotFound', 'The history of this handle has no such version.');
  const wanted = version[point.side];
  if (!wanted) {
    const remedy = point.side === 'after' ? ` To bring back what it deleted, restore before-${version.version}.` : '';
    return refuse('valuesNotFound', `There was no record ${point.side} version ${version.version}.${remedy}`);
  }
  const { current } = history;
  const outcome = await replaceRecord(parts, { handle: version.handle, current, wanted, dryRun }, call);
  if (outcome.kind === 'refusal') return outcome;
  const restored = `${point.side === 'before' ? 'before-' : ''}${version.version}`;
  return { kind: 'restored', replaced: current, report: { handle, restored, changes: differences(current, wanted) } };
}

async function findVersion(versions: AsyncIterable<Version>, wanted: number | undefined): Promise<Version | undefined> {
  for await (const version of versions) {
    if (wanted === undefined || version.version === wanted) return version;
    if (version.version < wanted) break;
  }
  return undefined;
}
