import { handleKey, toPrefixHandle } from '@hdl/core';
import type { Backend } from '../backend.ts';
import { paged } from '../paging.ts';
import type { Steps } from '../steps.ts';
import type { LastChange } from '../store.ts';
import { type LogSql, query, type Text, textOf } from './sql.ts';

type Subject = Pick<LastChange, 'of' | 'handle'>;
type Stamp = Pick<LastChange, 'time' | 'priority'>;

const PAGE = 500;

export function supersedes(change: Stamp, entry: Stamp | undefined): boolean {
  return !entry || change.time > entry.time || (change.time === entry.time && change.priority >= entry.priority);
}

/** The live table of last-change entries, or that of a dump being received. */
export class LastChanges {
  private readonly log: LogSql;
  private readonly caseSensitive: boolean;
  private readonly table: string;

  constructor(log: LogSql, caseSensitive: boolean, table = 'hdl_last_changes') {
    this.log = log;
    this.caseSensitive = caseSensitive;
    this.table = table;
  }

  *get(subject: Subject): Steps<Stamp | undefined> {
    const sql = `SELECT changed_at AS time, priority FROM ${this.table} WHERE of_prefix = ? AND handle_key = ?`;
    return (yield* query<Stamp>(this.log, sql, ...this.keyOf(subject)))[0];
  }

  /** Tells whether the change was the latest, and so became the entry. */
  *offer(change: LastChange): Steps<boolean> {
    const entry = yield* this.get(change);
    if (!supersedes(change, entry)) return false;
    const sql = entry
      ? `UPDATE ${this.table} SET handle = ?, changed_at = ?, priority = ? WHERE of_prefix = ? AND handle_key = ?`
      : `INSERT INTO ${this.table} (handle, changed_at, priority, of_prefix, handle_key) VALUES (?, ?, ?, ?, ?)`;
    yield* query(this.log, sql, change.handle, change.time, change.priority, ...this.keyOf(change));
    return true;
  }

  *page(of: LastChange['of'], after: string | undefined): Steps<LastChange[]> {
    const sql = `SELECT handle, changed_at AS time, priority FROM ${this.table}
      WHERE of_prefix = ? AND handle_key > ? ORDER BY handle_key LIMIT ${PAGE}`;
    const [ofPrefix, key] = this.keyOf({ of, handle: after ?? '' });
    const rows = yield* query<Stamp & { handle: Text }>(this.log, sql, ofPrefix, after === undefined ? '' : key);
    return rows.map(({ handle, time, priority }) => ({ of, handle: textOf(handle), time, priority }));
  }

  *offerAllOf(source: LastChanges): Steps<void> {
    for (const of of ['handle', 'prefix'] as const) {
      let page = yield* source.page(of, undefined);
      for (; page.length > 0; page = yield* source.page(of, page.at(-1)?.handle)) {
        for (const change of page) yield* this.offer(change);
      }
    }
  }

  private keyOf({ of, handle }: Subject): [number, string] {
    return of === 'prefix' ? [1, toPrefixHandle(handle)] : [0, handleKey(handle, this.caseSensitive)];
  }
}

export function allLastChanges(backend: Backend, of: LastChange['of'], after?: string): AsyncIterable<LastChange[]> {
  return paged((last) =>
    backend.readLog((log) => new LastChanges(log, backend.caseSensitive).page(of, last?.handle ?? after)),
  );
}
