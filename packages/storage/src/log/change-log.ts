import { HdlError } from '@hdl/core';
import type { Backend } from '../backend.ts';
import { paged } from '../paging.ts';
import type { Steps } from '../steps.ts';
import {
  type ChangeLog,
  type IncomingDump,
  type LastChange,
  type LoggedChange,
  OWN_QUEUE,
  type Position,
  type Pull,
  type QueueBounds,
} from '../store.ts';
import { allLastChanges } from './last-changes.ts';
import {
  queueNames,
  readNote,
  readPositions,
  readQueue,
  restartOwnQueue,
  takeOverQueue,
  withhold,
  writeNote,
} from './queues.ts';
import { actionOf, type LogSql, query, type Text, textOf } from './sql.ts';
import { applyPull, type WriteRules } from './writing.ts';

const PRUNING_SLICE = 1000;

export class TableChangeLog implements ChangeLog {
  private readonly backend: Backend;
  private readonly rules: WriteRules;

  constructor(backend: Backend, rules: WriteRules) {
    this.backend = backend;
    this.rules = rules;
  }

  bounds(name: string): Promise<QueueBounds> {
    const { sharesRecords } = this.backend;
    return this.backend.readLog(function* (log) {
      const queue = yield* readQueue(log, name);
      const [state] = yield* query<{ needs_dump: number }>(log, 'SELECT needs_dump FROM hdl_log');
      const needsDumpFirst = sharesRecords || state?.needs_dump === 1;
      return { newestId: queue.newest_id, completeAfterId: queue.complete_after_id, needsDumpFirst };
    });
  }

  changesAfter(name: string, id: number, limit: number): Promise<LoggedChange[]> {
    return this.backend.readLog((log) => readChanges(log, name, id, limit));
  }

  positions(): Promise<Map<string, Position>> {
    return this.backend.readLog(readPositions);
  }

  apply(pull: Pull): Promise<void> {
    const handles = pull.changes.map(({ handle }) => handle);
    return this.backend.transact((transaction) => applyPull(transaction, pull, this.rules), handles);
  }

  lastChanges(of: LastChange['of'], after?: string): AsyncIterable<LastChange[]> {
    return allLastChanges(this.backend, of, after);
  }

  async trackLastChanges(priority: number | undefined): Promise<void> {
    const [state] = await this.backend.readLog((log) =>
      query<{ priority: number | null }>(log, 'SELECT priority FROM hdl_log'),
    );
    if ((state?.priority ?? undefined) === priority) return;
    await this.backend.changeLog((log) => query(log, 'UPDATE hdl_log SET priority = ?', priority ?? null));
  }

  openDump(): Promise<IncomingDump> {
    return this.backend.openDump();
  }

  continueAfter(id: number): Promise<void> {
    return this.backend.changeLog(function* (log) {
      const sql = 'SELECT MAX(id) AS id FROM hdl_changes WHERE queue = ?';
      const [newest] = yield* query<{ id: number | null }>(log, sql, OWN_QUEUE);
      if (newest?.id && newest.id > id) {
        const message = `This store has logged changes up to number ${newest.id}, so it cannot go on after ${id}.`;
        throw new HdlError('LOG_AHEAD', message);
      }
      yield* restartOwnQueue(log, id);
    });
  }

  takeOver(queue: string, skipTo = 0): Promise<void> {
    return this.backend.changeLog((log) => takeOverQueue(log, queue, skipTo));
  }

  readNote(name: string): Promise<string | undefined> {
    return this.backend.readLog((log) => readNote(log, name));
  }

  writeNote(name: string, text: string | undefined): Promise<void> {
    return this.backend.changeLog((log) => writeNote(log, name, text));
  }

  async pruneForPullers(before: number): Promise<void> {
    for (const name of await this.backend.readLog(queueNames)) {
      const slices = paged(() => this.backend.changeLog((log) => pruneSlice(log, name, before)));
      for await (const pruned of slices) if (pruned.length < PRUNING_SLICE) break;
    }
  }
}

function* readChanges(log: LogSql, name: string, after: number, limit: number): Steps<LoggedChange[]> {
  const rows = yield* query<{ id: number; handle: Text; action: number; changed_at: number }>(
    log,
    `SELECT id, handle, action, changed_at FROM hdl_changes WHERE queue = ? AND id > ? ORDER BY id LIMIT ${Math.trunc(limit)}`,
    name,
    after,
  );
  return rows.map((row) => ({
    id: row.id,
    handle: textOf(row.handle),
    action: actionOf(row.action),
    time: row.changed_at,
  }));
}

function* pruneSlice(log: LogSql, name: string, before: number): Steps<LoggedChange[]> {
  // The last of these is either the queue's newest, which stays, or the first of the next slice.
  const candidates = (yield* readChanges(log, name, -1, PRUNING_SLICE + 1)).slice(0, -1);
  const firstKept = candidates.findIndex(({ time }) => time >= before);
  const pruned = firstKept < 0 ? candidates : candidates.slice(0, firstKept);
  const id = pruned.at(-1)?.id;
  if (id === undefined) return [];
  yield* withhold(log, name, id);
  yield* query(
    log,
    'UPDATE hdl_queues SET complete_after_id = ? WHERE queue = ? AND complete_after_id < ?',
    id,
    name,
    id,
  );
  return pruned;
}
