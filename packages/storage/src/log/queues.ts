import { HdlError } from '@hdl/core';
import type { Steps } from '../steps.ts';
import { OWN_QUEUE, type Position } from '../store.ts';
import { type LogSql, query, type Text, textOf } from './sql.ts';

interface Queue {
  newest_id: number;
  complete_after_id: number;
  pulled_id: number | null;
  pulled_time: number | null;
}

export function* readQueue(log: LogSql, name: string): Steps<Queue> {
  const sql = 'SELECT newest_id, complete_after_id, pulled_id, pulled_time FROM hdl_queues WHERE queue = ?';
  const [queue] = yield* query<Queue>(log, sql, name);
  return queue ?? { newest_id: 0, complete_after_id: 0, pulled_id: null, pulled_time: null };
}

export function* queueNames(log: LogSql): Steps<string[]> {
  return (yield* query<{ queue: Text }>(log, 'SELECT queue FROM hdl_queues')).map(({ queue }) => textOf(queue));
}

export function* readPositions(log: LogSql): Steps<Map<string, Position>> {
  const sql = 'SELECT queue, pulled_id, pulled_time FROM hdl_queues WHERE pulled_id IS NOT NULL ORDER BY queue';
  const rows = yield* query<{ queue: Text; pulled_id: number; pulled_time: number }>(log, sql);
  return new Map(rows.map((row) => [textOf(row.queue), { lastId: row.pulled_id, lastTime: row.pulled_time }]));
}

export function* saveQueue(log: LogSql, name: string, queue: Queue): Steps<void> {
  yield* query(log, 'DELETE FROM hdl_queues WHERE queue = ?', name);
  const { newest_id, complete_after_id, pulled_id, pulled_time } = queue;
  const sql = 'INSERT INTO hdl_queues VALUES (?, ?, ?, ?, ?)';
  yield* query(log, sql, name, newest_id, complete_after_id, pulled_id, pulled_time);
}

/** Goes on from this id. Whoever is behind it, or new, needs a dump. */
export function* restartOwnQueue(log: LogSql, id: number): Steps<void> {
  yield* saveQueue(log, OWN_QUEUE, { newest_id: id, complete_after_id: id, pulled_id: null, pulled_time: null });
  yield* query(log, 'UPDATE hdl_log SET needs_dump = 1');
}

/** Microseconds since 1970 are above every id that any server can have given out so far. */
export function aboveAllIds(newestId: number): number {
  return Math.max(newestId + 1, Date.now() * 1000);
}

/** For a log that may have lost its end, so that nobody knows which ids pullers have seen. All are told to dump. */
export function* skipLostIds(log: LogSql): Steps<void> {
  const { newest_id } = yield* readQueue(log, OWN_QUEUE);
  yield* restartOwnQueue(log, aboveAllIds(newest_id));
}

export function* takeOverQueue(log: LogSql, name: string, skipTo: number): Steps<void> {
  const queue = yield* readQueue(log, name);
  if (queue.pulled_id === null) throw new HdlError('NO_SUCH_QUEUE', `Nothing has been pulled from the queue ${name}.`);
  yield* withhold(log, OWN_QUEUE);
  yield* query(log, 'UPDATE hdl_changes SET queue = ? WHERE queue = ?', OWN_QUEUE, name);
  yield* query(log, 'DELETE FROM hdl_queues WHERE queue = ?', name);
  const newest_id = Math.max(queue.newest_id, skipTo);
  yield* saveQueue(log, OWN_QUEUE, { ...queue, newest_id, pulled_id: null, pulled_time: null });
  yield* query(log, 'UPDATE hdl_log SET needs_dump = 1');
}

/** Takes a queue's entries away from pullers. Those that history still needs stay. */
export function* withhold(log: LogSql, name: string, upToId = Number.MAX_SAFE_INTEGER): Steps<void> {
  yield* query(log, 'DELETE FROM hdl_changes WHERE queue = ? AND id <= ? AND author IS NULL', name, upToId);
  yield* query(log, 'UPDATE hdl_changes SET id = NULL WHERE queue = ? AND id <= ?', name, upToId);
}

/** What a finished dump means for the log: pulled queues start again at the dump's positions. */
export function* adoptPositions(log: LogSql, positions: ReadonlyMap<string, Position>, merge: boolean): Steps<void> {
  if (!merge) {
    for (const name of (yield* readPositions(log)).keys()) yield* withhold(log, name);
    yield* query(log, 'DELETE FROM hdl_queues WHERE queue <> ?', OWN_QUEUE);
  }
  for (const [name, { lastId, lastTime }] of positions) {
    yield* withhold(log, name);
    const id = Math.max(lastId, 0);
    yield* saveQueue(log, name, { newest_id: id, complete_after_id: id, pulled_id: lastId, pulled_time: lastTime });
  }
  yield* query(log, 'UPDATE hdl_log SET needs_dump = 1');
}

export function* readNote(log: LogSql, name: string): Steps<string | undefined> {
  const [row] = yield* query<{ note: Text }>(log, 'SELECT note FROM hdl_notes WHERE name = ?', name);
  return row && textOf(row.note);
}

export function* writeNote(log: LogSql, name: string, note: string | undefined): Steps<void> {
  yield* query(log, 'DELETE FROM hdl_notes WHERE name = ?', name);
  if (note !== undefined) yield* query(log, 'INSERT INTO hdl_notes VALUES (?, ?)', name, note);
}
