import { type Clock, encodeValues, foldCase, type HandleValue, sameValues, toPrefixHandle } from '@hdl/core';
import type { Existing, Transaction } from '../backend.ts';
import { damagedRecordError } from '../errors.ts';
import { type Steps, wait } from '../steps.ts';
import {
  type Change,
  type LastChange,
  type LoggedChange,
  OWN_QUEUE,
  type Pull,
  type PulledChange,
  type Write,
  type WriteResult,
} from '../store.ts';
import { authorKey } from './history.ts';
import { LastChanges } from './last-changes.ts';
import { readQueue, saveQueue } from './queues.ts';
import { ACTION_CODES, type LogSql, query } from './sql.ts';

export interface WriteRules {
  readonly caseSensitive: boolean;
  readonly keepsEmptyRecords: boolean;
  /** Then a version's result is logged too, since the next version may start from something else. */
  readonly sharesRecords: boolean;
  readonly keepsHistory: boolean;
  readonly clock: Clock;
}

/** What a change did to the store. */
export interface Effect {
  readonly action: LoggedChange['action'];
  readonly handle: string;
  readonly earlier?: readonly HandleValue[] | undefined;
  readonly later?: readonly HandleValue[];
}

interface LogState {
  newest_version: number;
  readonly priority: number | null;
}

export function* applyWrites(
  transaction: Transaction,
  writes: readonly Write[],
  rules: WriteRules,
): Steps<WriteResult[]> {
  const results: WriteResult[] = [];
  const done: [Effect, string][] = [];
  for (const write of writes) {
    const effect = yield* applyChange(transaction, write, rules);
    results.push(typeof effect === 'string' ? effect : 'written');
    if (typeof effect !== 'string') done.push([effect, write.author]);
  }
  yield* logLocalChanges(transaction.log, done, rules);
  return results;
}

export function* logLocalChanges(
  log: LogSql,
  changes: readonly (readonly [Effect, author: string])[],
  rules: WriteRules,
): Steps<void> {
  if (changes.length === 0) return;
  const state = yield* readState(log);
  const queue = yield* readQueue(log, OWN_QUEUE);
  const lastChanges = new LastChanges(log, rules.caseSensitive);
  for (const [effect, author] of changes) {
    const now = rules.clock();
    const time = state.priority === null ? now : yield* dateLocalChange(lastChanges, effect, now, state.priority);
    const entry = { id: ++queue.newest_id, handle: effect.handle, action: effect.action, time };
    yield* append(log, ++state.newest_version, OWN_QUEUE, entry, historyColumns(effect, author, rules));
  }
  yield* saveQueue(log, OWN_QUEUE, queue);
  yield* saveState(log, state);
}

export function* applyPull({ records, log }: Transaction, pull: Pull, rules: WriteRules): Steps<void> {
  const { priority, position } = pull;
  const state = yield* readState(log);
  const queue = yield* readQueue(log, pull.queue);
  const lastChanges = new LastChanges(log, rules.caseSensitive);
  // A change that is here already may carry older values than a later one did.
  for (const change of pull.changes.filter(({ id }) => queue.pulled_id === null || id > queue.pulled_id)) {
    const wins =
      !change.ignored &&
      (priority === undefined || (yield* lastChanges.offer({ ...subjectOf(change), time: change.time, priority })));
    const effect = wins ? yield* applyChange({ records }, asChange(change), rules) : 'unchanged';
    const applied = typeof effect === 'string' ? undefined : effect;
    const entry = { ...change, action: applied?.action ?? change.action };
    yield* append(log, ++state.newest_version, pull.queue, entry, historyColumns(applied, 'replication', rules));
    queue.newest_id = Math.max(queue.newest_id, change.id);
  }
  yield* saveQueue(log, pull.queue, {
    ...queue,
    newest_id: Math.max(queue.newest_id, position.lastId),
    pulled_id: Math.max(queue.pulled_id ?? position.lastId, position.lastId),
    pulled_time: position.lastTime,
  });
  yield* saveState(log, state);
}

function* applyChange(
  { records, announce }: Omit<Transaction, 'log'>,
  change: Change & Pick<Write, 'expected'>,
  rules: WriteRules,
): Steps<Effect | 'unchanged' | 'conflict'> {
  if (change.action === 'home' || change.action === 'unhome') {
    const handle = toPrefixHandle(change.handle);
    const homed = change.action === 'home';
    if ((yield* wait(records.isHomed(handle))) === homed) return 'unchanged';
    announce?.(change);
    yield* wait(records.setHomed(handle, homed));
    return { action: change.action, handle };
  }

  const existing = yield* wait(records.find(change.handle));
  if (!isAsExpected(existing, change.expected)) return 'conflict';
  const handle = existing?.handle ?? change.handle;
  if (change.action === 'put' && (change.values.length > 0 || rules.keepsEmptyRecords)) {
    announce?.(change);
    yield* wait(records.put({ handle, values: change.values }, existing));
    return { action: existing ? 'update' : 'create', handle, earlier: existing?.values, later: change.values };
  }
  if (!existing) return 'unchanged';
  announce?.({ action: 'delete', handle });
  yield* wait(records.delete(existing));
  return { action: 'delete', handle, earlier: existing.values };
}

function isAsExpected(existing: Existing | undefined, expected: Write['expected']): boolean {
  if (expected === undefined) return true;
  if (!existing || expected === null) return !existing && expected === null;
  if (!existing.values) throw damagedRecordError(existing.handle);
  return sameValues(existing.values, expected);
}

function asChange({ action, handle, values }: PulledChange): Change {
  return action === 'create' || action === 'update'
    ? { action: 'put', handle, values: values ?? [] }
    : { action, handle };
}

function subjectOf({ action, handle }: Pick<Effect, 'action' | 'handle'>): Pick<LastChange, 'of' | 'handle'> {
  return { of: action === 'home' || action === 'unhome' ? 'prefix' : 'handle', handle };
}

function* dateLocalChange(lastChanges: LastChanges, effect: Effect, now: number, priority: number): Steps<number> {
  const subject = subjectOf(effect);
  const entry = yield* lastChanges.get(subject);
  const time = Math.max(now, entry ? entry.time + 1 : 0);
  yield* lastChanges.offer({ ...subject, time, priority });
  return time;
}

type HistoryColumns = (string | Buffer | null)[];

function historyColumns(effect: Effect | undefined, author: string, rules: WriteRules): HistoryColumns {
  if (!effect || !rules.keepsHistory || subjectOf(effect).of === 'prefix') return [null, null, null, null, null];
  const { handle, earlier, later } = effect;
  return [
    foldCase(handle),
    author,
    authorKey(author),
    earlier ? encodeValues(earlier) : null,
    later && rules.sharesRecords ? encodeValues(later) : null,
  ];
}

function append(log: LogSql, version: number, queue: string, entry: LoggedChange, history: HistoryColumns) {
  const sql = 'INSERT INTO hdl_changes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)';
  return query(log, sql, version, queue, entry.id, entry.handle, ACTION_CODES[entry.action], entry.time, ...history);
}

function* readState(log: LogSql): Steps<LogState> {
  return (yield* query<LogState>(log, 'SELECT newest_version, priority FROM hdl_log'))[0] as LogState;
}

function* saveState(log: LogSql, state: LogState): Steps<void> {
  yield* query(log, 'UPDATE hdl_log SET newest_version = ?', state.newest_version);
}
