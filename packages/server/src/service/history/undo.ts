// Takes back what one author did in a span of time, handle by handle.

import type { UndoEntry } from '@hdl/client/rest';
import { errorLine, foldCase, handleKey, parseReference, prefixOf, type Refusal, ResponseCode, Right } from '@hdl/core';
import type { History, Version } from '@hdl/storage';
import type { Call, Caller } from '../types.ts';
import { authorOf, checkWritable } from '../writes.ts';
import { differences, isSameState, type State } from './differences.ts';
import type { HistoryParts } from './parts.ts';
import { CHANGED_MEANWHILE, replaceRecord } from './replace.ts';
import { NO_HISTORY, versionsOf } from './versions.ts';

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
}

export interface Undoing {
  readonly kind: 'undoing';
  /** The work is done as these are read. */
  readonly entries: AsyncIterable<UndoEntry[]>;
}

/** The author's changes to one handle. */
interface Run {
  readonly first: Version;
  readonly last: Version;
  /** The newest change after `first` that is not to be undone. */
  readonly other: Version | undefined;
}

/** An identity may undo its own changes, and a server admin anyone's. Each write takes its usual rights. */
export async function undoChanges(parts: HistoryParts, request: UndoRequest, call: Call): Promise<Undoing | Refusal> {
  const { history, caseSensitive } = parts.store;
  if (!history) return NO_HISTORY;
  const refusal = checkWritable(parts) ?? (await checkMayUndo(parts, request.author, call.caller));
  if (refusal) return refusal;
  const isUnwanted = ({ author, time }: Version): boolean =>
    time >= request.from && time <= request.to && covers(request.author, author, caseSensitive);
  const inPrefix = ({ handle }: Version): boolean =>
    request.prefix === undefined || foldCase(prefixOf(handle)) === foldCase(request.prefix);

  async function* entries(history: History): AsyncGenerator<UndoEntry[]> {
    for await (const versions of history.changesBy(request)) {
      const runs = await Promise.all(
        versions.filter(inPrefix).map((version) => runEndingAt(history, version, isUnwanted, request.from)),
      );
      // Side by side, so that the writes share a commit.
      yield await Promise.all(runs.flatMap((run) => (run ? [undoRun(parts, run, request.dryRun, call)] : [])));
    }
  }
  return { kind: 'undoing', entries: entries(history) };
}

async function checkMayUndo(
  { access, store }: HistoryParts,
  author: string,
  caller: Caller,
): Promise<Refusal | undefined> {
  const isOwn = caller.kind === 'proven' && isSameAuthor(author, authorOf(caller), store.caseSensitive);
  const refusal = isOwn ? undefined : await access.checkList(caller, []);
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

/** Undefined unless `last` is the handle's newest unwanted change. So each handle is dealt with once, with no list kept. */
async function runEndingAt(
  history: History,
  last: Version,
  isUnwanted: (version: Version) => boolean,
  from: number,
): Promise<Run | undefined> {
  let run: Run | undefined;
  let other: Version | undefined;
  for await (const version of versionsOf(history, last.handle)) {
    if (run && version.time < from) break;
    if (!isUnwanted(version)) other ??= version;
    else if (version.version > last.version) return undefined;
    else run = { first: version, last, other };
  }
  return run;
}

async function undoRun(
  parts: HistoryParts,
  { first, last, other }: Run,
  dryRun: boolean,
  call: Call,
): Promise<UndoEntry> {
  const { handle, before: wanted } = first;
  if (!wanted && first.action !== 'create')
    return { handle, result: 'refused', message: 'The earlier record is damaged.' };
  const current = (await parts.store.read(handle))?.values;
  if (isSameState(current, wanted)) return { handle, result: 'unchanged' };
  const mayRead = async (values: State): Promise<boolean> =>
    !values || !(await parts.access.checkRights(call.caller, Right.readValues, values));
  const showsHistory = (await mayRead(current)) && (await mayRead(wanted));
  if (other || !isSameState(current, last.after)) {
    const who = other && showsHistory && { changedBy: other.author, changedAt: new Date(other.time).toISOString() };
    return { handle, result: 'changedSince', ...who };
  }
  const outcome = await replaceRecord(parts, { handle, current, wanted, dryRun }, call);
  if (outcome === CHANGED_MEANWHILE) return { handle, result: 'changedSince' };
  if (outcome.kind === 'refusal') return { handle, result: 'refused', message: errorLine(outcome) };
  const action = !wanted ? 'delete' : current ? 'update' : 'create';
  return { handle, result: 'undone', action, changes: showsHistory ? differences(current, wanted) : undefined };
}
