// Takes back what one author did in a span of time, handle by handle.

import type { UndoEntry } from '@hdl/client/rest';
import {
  errorLine,
  foldCase,
  handleKey,
  type MaybePromise,
  parseReference,
  prefixOf,
  type Refusal,
  ResponseCode,
} from '@hdl/core';
import { stepsOfRecord } from '@hdl/core/node';
import type { History, Version, VersionHead } from '@hdl/storage';
import { checkNameLength } from '../../limits/names.ts';
import type { Call } from '../types.ts';
import { authorOf, checkWritable } from '../writes.ts';
import { limitComeback } from './comeback.ts';
import { differences, isSameState } from './differences.ts';
import type { HistoryParts } from './parts.ts';
import { CHANGED_MEANWHILE, replaceRecord } from './replace.ts';
import { forItem, mayRead, NO_HISTORY, seesAllOf } from './versions.ts';

export interface UndoRequest {
  readonly kind: 'undo';
  /** `INDEX:HANDLE`, where index 0 or none stands for every key of the handle, or the name of a tool. */
  readonly author: string;
  /** Milliseconds since 1970. Both ends are included, and `to` lies before the request. */
  readonly from: number;
  readonly to: number;
  /** A bare prefix. */
  readonly prefix: string | undefined;
  readonly dryRun: boolean;
  /** Also bring back secrets, keys and grants that have been replaced or removed. */
  readonly withAccess?: boolean;
}

export interface Undoing {
  readonly kind: 'undoing';
  /** The work is done as these are read. */
  readonly entries: AsyncIterable<UndoEntry[]>;
}

/** The author's changes to one handle. */
interface Run {
  readonly first: VersionHead;
  readonly last: Version;
  /** The newest change after `first` that is not to be undone. */
  readonly other: VersionHead | undefined;
}

/** Makes the change, if one is needed, and tells how that went. */
type Plan = () => MaybePromise<UndoEntry>;

/** Side by side, so that the writes share a commit. */
function carryOut(plans: readonly Plan[]): Promise<UndoEntry[]> {
  return Promise.all(plans.map((plan) => plan()));
}

/** An identity may undo its own changes, and a server admin anyone's. Each write takes its usual rights. */
export async function undoChanges(parts: HistoryParts, request: UndoRequest, call: Call): Promise<Undoing | Refusal> {
  const { history, caseSensitive } = parts.store;
  if (!history) return NO_HISTORY;
  const refusal =
    checkNameLength(request.author) ??
    checkNameLength(request.prefix) ??
    checkWritable(parts) ??
    (await checkMayUndo(parts, request.author, call));
  if (refusal) return refusal;
  const isUnwanted = ({ author, time }: VersionHead): boolean =>
    time >= request.from && time <= request.to && covers(request.author, author, caseSensitive);
  const inPrefix = ({ handle }: Version): boolean =>
    request.prefix === undefined || foldCase(prefixOf(handle)) === foldCase(request.prefix);

  async function* entries(history: History): AsyncGenerator<UndoEntry[]> {
    for await (const versions of history.changesBy(request)) {
      const runs = await Promise.all(
        versions.filter(inPrefix).map((version) => runEndingAt(history, version, isUnwanted, request.from)),
      );
      let plans: Plan[] = [];
      for (const run of runs) {
        if (run) plans.push(await planUndo(parts, history, run, request, forItem(call)));
        if (!call.budget.pace.isDue) continue;
        yield await carryOut(plans);
        plans = [];
      }
      yield await carryOut(plans);
    }
  }
  return { kind: 'undoing', entries: entries(history) };
}

async function checkMayUndo({ access, store }: HistoryParts, author: string, call: Call): Promise<Refusal | undefined> {
  const { caller } = call;
  const isOwn = caller.kind === 'proven' && isSameAuthor(author, authorOf(caller), store.caseSensitive);
  const refusal = isOwn ? undefined : await access.checkList(call, []);
  if (refusal?.code !== ResponseCode.notAuthorized) return refusal;
  return {
    ...refusal,
    message: `${authorOf(caller)} may undo only its own changes. A server admin may undo anyone's.`,
  };
}

function isSameAuthor(a: string, b: string, caseSensitive: boolean): boolean {
  return covers(a, b, caseSensitive) && covers(b, a, caseSensitive);
}

function covers(wanted: string, author: string, caseSensitive: boolean): boolean {
  const [a, b] = [parseReference(wanted), parseReference(author)];
  return (
    (a.index === 0 || a.index === b.index) && handleKey(a.handle, caseSensitive) === handleKey(b.handle, caseSensitive)
  );
}

/**
 * Undefined unless `last` is the handle's newest unwanted change. So each handle is dealt with once, with no list kept,
 * and each of its versions is passed at most twice.
 */
async function runEndingAt(
  history: History,
  last: Version,
  isUnwanted: (version: VersionHead) => boolean,
  from: number,
): Promise<Run | undefined> {
  let other: VersionHead | undefined;
  for await (const newer of history.outline(last.handle, 'newer', last.version)) {
    if (newer.some(isUnwanted)) return undefined;
    other = newer.at(-1) ?? other;
  }
  let run: Run = { first: last, last, other };
  for await (const older of history.outline(last.handle, 'older', last.version)) {
    for (const version of older) {
      if (version.time < from) return run;
      if (isUnwanted(version)) run = { first: version, last, other };
      else other ??= version;
    }
  }
  return run;
}

async function planUndo(
  parts: HistoryParts,
  history: History,
  { first, last, other }: Run,
  { dryRun, withAccess = false }: UndoRequest,
  call: Call,
): Promise<Plan> {
  const { store, access } = parts;
  const { handle } = first;
  await call.budget.pace.take(0);
  const earlier = (first === last ? last : await history.version(first.version))?.before;
  if (!earlier && first.action !== 'create')
    return () => ({ handle, result: 'refused', message: 'The earlier record is damaged.' });
  const current = (await store.read(handle))?.values;
  call.budget.pace.count(2 * (stepsOfRecord(earlier) + stepsOfRecord(current)));

  const couldRead = await seesAllOf(access, call, earlier, first.version);
  const { values: wanted, leftOut } = limitComeback({
    current,
    lastKnown: last.before,
    wanted: earlier,
    withAccess,
    couldRead,
  });
  const omissions = leftOut && { leftOut, restore: `before-${first.version}` };
  if (isSameState(current, wanted)) return () => ({ handle, result: 'unchanged', ...omissions });
  const showsHistory =
    (!current || (await mayRead(access, call, current))) && (!earlier || (await mayRead(access, call, earlier)));
  if (other || !isSameState(current, last.after)) {
    const who = other && showsHistory && { changedBy: other.author, changedAt: new Date(other.time).toISOString() };
    return () => ({ handle, result: 'changedSince', ...who });
  }
  return async () => {
    const outcome = await replaceRecord(parts, { handle, current, wanted, dryRun }, call);
    if (outcome === CHANGED_MEANWHILE) return { handle, result: 'changedSince' };
    if (outcome.kind === 'refusal') return { handle, result: 'refused', message: errorLine(outcome) };
    const action = !wanted ? 'delete' : current ? 'update' : 'create';
    return {
      handle,
      result: 'undone',
      action,
      changes: showsHistory ? differences(current, wanted) : undefined,
      ...omissions,
    };
  };
}
