import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Clock, decodeValues, foldCase, type HandleValue, handleKey, tryDecode } from '@hdl/core';
import { stepsOfRecord } from '@hdl/core/node';
import type { Backend } from '../backend.ts';
import { paged } from '../paging.ts';
import { type Steps, wait } from '../steps.ts';
import type { AuthorQuery, History, Version, VersionHead } from '../store.ts';
import { readNote, writeNote } from './queues.ts';
import { actionOf, type LogSql, query, type Text, textOf } from './sql.ts';

interface Row {
  readonly version: number;
  readonly handle: Text;
  readonly action: number;
  readonly changed_at: number;
  readonly author: Text;
  readonly earlier: Buffer | null;
  readonly later: Buffer | null;
}

type HeadRow = Omit<Row, 'earlier' | 'later'>;

const HEAD_COLUMNS = 'version, handle, action, changed_at, author';
const COLUMNS = `${HEAD_COLUMNS}, earlier, later`;
const FORGET = 'folded_handle = NULL, author = NULL, author_key = NULL, earlier = NULL, later = NULL';
/** A row may hold two whole records. */
const PAGE = 50;
/** Values are decoded about this many steps of work at a time, so a page of large records is never held whole. */
const STEPS_PER_BATCH = 5000;
const ERASURE_SLICE = 20;
const EXPIRY_SLICE = 1000;
const EXPIRED_NOTE = 'history expired up to';
const NO_BOUND = Number.MAX_SAFE_INTEGER;

function splitAuthor(author: string): { index: number; name: string } {
  const digits = /^\d+(?=:)/.exec(author)?.[0];
  return digits ? { index: Number(digits), name: author.slice(digits.length + 1) } : { index: 0, name: author };
}

/** The same for every spelling and every key of an identity. */
export function authorKey(author: string): string {
  return foldCase(splitAuthor(author).name);
}

export class LogHistory implements History {
  private readonly backend: Backend;
  private readonly keepMs: number;
  private readonly clock: Clock;

  constructor(backend: Backend, keepMs: number, clock: Clock) {
    this.backend = backend;
    this.keepMs = keepMs;
    this.clock = clock;
  }

  async *versions(handle: string, below = NO_BOUND): AsyncIterable<Version[]> {
    const sql = `SELECT ${COLUMNS} FROM hdl_changes WHERE folded_handle = ? AND version < ?
      ORDER BY version DESC LIMIT ${PAGE}`;
    const pages = paged<Row>((last) =>
      this.backend.readLog((log) => query(log, sql, foldCase(handle), last?.version ?? below)),
    );
    for await (const rows of pages) yield* this.describe(rows.filter((row) => this.isSame(row.handle, handle)));
  }

  async *outline(handle: string, side: 'newer' | 'older', than: number): AsyncIterable<VersionHead[]> {
    const sql = `SELECT ${HEAD_COLUMNS} FROM hdl_changes WHERE folded_handle = ? AND version
      ${side === 'newer' ? '> ? ORDER BY version' : '< ? ORDER BY version DESC'} LIMIT ${PAGE}`;
    const pages = paged<HeadRow>((last) =>
      this.backend.readLog((log) => query(log, sql, foldCase(handle), last?.version ?? than)),
    );
    for await (const rows of pages) {
      yield rows.filter((row) => this.isKept(row) && this.isSame(row.handle, handle)).map(headOf);
      if (rows.length < PAGE) return;
    }
  }

  async version(number: number): Promise<Version | undefined> {
    const sql = `SELECT ${COLUMNS} FROM hdl_changes WHERE version = ? AND author IS NOT NULL`;
    const rows = await this.backend.readLog((log) => query<Row>(log, sql, number));
    for await (const [version] of this.describe(rows)) return version;
    return undefined;
  }

  async *changesBy({ author, from = 0, to = NO_BOUND }: AuthorQuery): AsyncIterable<Version[]> {
    const [state] = await this.backend.readLog((log) =>
      query<{ newest_version: number }>(log, 'SELECT newest_version FROM hdl_log'),
    );
    const select = `SELECT ${COLUMNS} FROM hdl_changes WHERE author_key = ? AND version <= ?`;
    const sameTime = `${select} AND changed_at = ? AND version > ? ORDER BY version LIMIT ${PAGE}`;
    const later = `${select} AND changed_at > ? AND changed_at <= ? ORDER BY changed_at, version LIMIT ${PAGE}`;
    const who = [authorKey(author), state?.newest_version ?? 0];
    const pages = paged<Row>((last) =>
      this.backend.readLog(function* (log) {
        const rest = last ? yield* query<Row>(log, sameTime, ...who, last.changed_at, last.version) : [];
        return rest.length > 0 ? rest : yield* query<Row>(log, later, ...who, last?.changed_at ?? from - 1, to);
      }),
    );
    const wanted = splitAuthor(author);
    const isWanted = (row: Row): boolean => {
      const { index, name } = splitAuthor(textOf(row.author));
      return (wanted.index === 0 || wanted.index === index) && this.isSame(name, wanted.name);
    };
    for await (const rows of pages) yield* this.describe(rows.filter(isWanted));
  }

  /** Oldest first and some at a time, like `expire`. */
  async erase(handle: string): Promise<number> {
    let count = 0;
    const slices = paged<HeadRow>((last) =>
      this.backend.changeLog((log) => this.forgetSlice(log, handle, last?.version ?? 0), { scrub: true }),
    );
    for await (const rows of slices) count += rows.filter((row) => this.isSame(row.handle, handle)).length;
    return count;
  }

  /** Clears what is past the retention time, oldest first, since a version's result is read from the next one. */
  async expire(): Promise<void> {
    const cutoff = this.clock() - this.keepMs;
    while (await this.backend.changeLog((log) => expireSlice(log, cutoff))) await nextTurn();
  }

  private *forgetSlice(log: LogSql, handle: string, after: number): Steps<HeadRow[]> {
    const sql = `SELECT ${HEAD_COLUMNS} FROM hdl_changes WHERE folded_handle = ? AND version > ? ORDER BY version LIMIT ${ERASURE_SLICE}`;
    const rows = yield* query<HeadRow>(log, sql, foldCase(handle), after);
    for (const row of rows) if (this.isSame(row.handle, handle)) yield* forgetRange(log, [row.version, row.version]);
    return rows;
  }

  private isKept(row: HeadRow): boolean {
    return row.changed_at >= this.clock() - this.keepMs;
  }

  private async *describe(rows: Row[]): AsyncIterable<Version[]> {
    let left = rows.filter((row) => this.isKept(row));
    while (left.length > 0) {
      const batch = await this.backend.readLog((log) => this.firstVersions(log, left));
      left = left.slice(batch.length);
      yield batch;
      if (left.length > 0) await nextTurn();
    }
  }

  private *firstVersions(log: LogSql, rows: Row[]): Steps<Version[]> {
    const versions: Version[] = [];
    let steps = 0;
    for (const row of rows) {
      const head = headOf(row);
      const before = valuesOf(row.earlier);
      const after = head.action === 'delete' ? undefined : (valuesOf(row.later) ?? (yield* this.resultOf(log, row)));
      versions.push({ ...head, before, after });
      steps += stepsOfRecord(before) + stepsOfRecord(after);
      if (steps > STEPS_PER_BATCH) break;
    }
    return versions;
  }

  /** What a version left behind is what the next one found, or else the record as it is now. */
  private *resultOf(log: LogSql, row: Row): Steps<readonly HandleValue[]> {
    const handle = textOf(row.handle);
    const sql = `SELECT version, handle, earlier FROM hdl_changes WHERE folded_handle = ? AND version > ?
      ORDER BY version LIMIT 1`;
    let next: Pick<Row, 'version' | 'handle' | 'earlier'> | undefined = row;
    do [next] = yield* query<Row>(log, sql, foldCase(handle), next.version);
    while (next && !this.isSame(next.handle, handle));
    return (next ? valuesOf(next.earlier) : (yield* wait(this.backend.read(handle)))?.values) ?? [];
  }

  private isSame(a: Text, b: string): boolean {
    return handleKey(textOf(a), this.backend.caseSensitive) === handleKey(b, this.backend.caseSensitive);
  }
}

/** Tells whether there may be more. */
function* expireSlice(log: LogSql, cutoff: number): Steps<boolean> {
  const expired = Number((yield* readNote(log, EXPIRED_NOTE)) ?? 0);
  const sql = `SELECT version, changed_at FROM hdl_changes WHERE version > ? ORDER BY version LIMIT ${EXPIRY_SLICE}`;
  const rows = yield* query<Pick<Row, 'version' | 'changed_at'>>(log, sql, expired);
  const firstKept = rows.findIndex((row) => row.changed_at >= cutoff);
  const last = rows[(firstKept < 0 ? rows.length : firstKept) - 1];
  if (!last) return false;
  yield* forgetRange(log, [expired + 1, last.version]);
  yield* writeNote(log, EXPIRED_NOTE, String(last.version));
  return firstKept < 0;
}

function* forgetRange(log: LogSql, range: number[]): Steps<void> {
  yield* query(log, 'DELETE FROM hdl_changes WHERE version BETWEEN ? AND ? AND id IS NULL', ...range);
  yield* query(log, `UPDATE hdl_changes SET ${FORGET} WHERE version BETWEEN ? AND ? AND author IS NOT NULL`, ...range);
}

function valuesOf(encoded: Buffer | null): HandleValue[] | undefined {
  return encoded ? tryDecode(decodeValues, encoded) : undefined;
}

function headOf({ version, handle, action, changed_at, author }: HeadRow): VersionHead {
  return {
    version,
    handle: textOf(handle),
    action: actionOf(action) as Version['action'],
    time: changed_at,
    author: textOf(author),
  };
}
