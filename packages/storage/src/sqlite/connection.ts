import { existsSync, type Stats, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { encodeUtf8Losslessly, HdlError } from '@hdl/core';
import Database from 'better-sqlite3';
import { StoreUnavailableError } from '../errors.ts';
import type { LogSql, Parameter } from '../log/sql.ts';
import { run, type Steps } from '../steps.ts';
import { damagedFileError, explainSqliteError, isBusy } from './errors.ts';

export const IN_MEMORY = ':memory:';
const LOCK_PATIENCE_MS = 10_000;
const LONGEST_PAUSE_MS = 25;
/** In WAL mode a reader waits only for another process's recovery or last checkpoint. */
const READ_PATIENCE_MS = 1000;

/** SQLite would garble a name that is not UTF-8, so that goes in as bytes. */
export function bindable<T extends Parameter>(parameter: T): T | Buffer {
  return typeof parameter === 'string' && !parameter.isWellFormed() ? encodeUtf8Losslessly(parameter) : parameter;
}

function statOf(path: string): Stats | undefined {
  return path === IN_MEMORY ? undefined : statSync(path, { throwIfNoEntry: false });
}

/** One SQLite connection: shared read transactions, writes that wait for the lock without blocking, clear errors. */
export class Connection {
  readonly path: string;
  readonly database: Database.Database;
  /** Called before anything is read or written if another connection has written since the last time. */
  onOutsideChange: () => void = () => {};
  private readonly statements = new Map<string, Database.Statement<unknown[]>>();
  private readonly inode: number | undefined;
  private endOfTurn: NodeJS.Immediate | undefined;
  private isMapped = false;
  private dataVersion: unknown;

  constructor(path: string, { readOnly }: { readonly readOnly: boolean }) {
    const stats = statOf(path);
    // SQLite would take it for a new database, and throw its write-ahead log away.
    if (stats?.size === 0) throw damagedFileError(path, 'is empty');
    // A connection that may write removes the side files that reading makes. One that may not leaves old ones alone.
    const options = { readonly: readOnly && existsSync(`${path}-wal`), fileMustExist: true, timeout: READ_PATIENCE_MS };
    this.path = path;
    this.inode = stats?.ino;
    this.database = this.explained(() => new Database(path, options));
    if (readOnly) this.database.exec('PRAGMA query_only = ON');
  }

  statement<Row = unknown>(sql: string): Database.Statement<unknown[], Row> {
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.database.prepare(sql);
      this.statements.set(sql, statement);
    }
    return statement as Database.Statement<unknown[], Row>;
  }

  /** The first column of the first row. */
  value<T>(sql: string, ...parameters: unknown[]): T | undefined {
    return this.statement<T>(sql)
      .pluck()
      .get(...parameters);
  }

  readonly log: LogSql = (sql, parameters) => {
    const statement = this.statement(sql);
    if (statement.reader) return statement.all(...parameters.map(bindable));
    statement.run(...parameters.map(bindable));
    return [];
  };

  /** Taking SQLite's read lock costs more than a look-up, so all reads of one turn of the event loop share it. */
  read<T>(work: () => T): T {
    try {
      if (!this.endOfTurn) {
        this.begin('BEGIN');
        this.endOfTurn = setImmediate(() => this.stopReading());
      }
      return work();
    } catch (error) {
      this.stopReading();
      throw explainSqliteError(error, this.path);
    }
  }

  /** Runs the work in one durable transaction. */
  write<T>(work: () => T): Promise<T> {
    return this.whenUnlocked(() => {
      try {
        this.requireInPlace();
        this.begin('BEGIN IMMEDIATE');
        const result = work();
        this.statement('COMMIT').run();
        return result;
      } finally {
        this.rollBack();
      }
    });
  }

  /** Like `write`, for work that waits on something else. Nothing else may use this connection in the meantime. */
  async writeAcrossTurns<T>(work: () => Promise<T>): Promise<T> {
    try {
      await this.whenUnlocked(() => this.begin('BEGIN IMMEDIATE'));
      const result = await work();
      this.statement('COMMIT').run();
      return result;
    } catch (error) {
      throw explainSqliteError(error, this.path);
    } finally {
      this.rollBack();
    }
  }

  /** With `scrub`, freed pages are zeroed, and their old copies in the write-ahead log go too unless it is in use. */
  async changeLog<T>(work: (log: LogSql) => Steps<T>, scrub: boolean): Promise<T> {
    if (!scrub) return this.write(() => run(work(this.log)) as T);
    this.database.exec('PRAGMA secure_delete = ON');
    try {
      const result = await this.write(() => run(work(this.log)) as T);
      await this.whenUnlocked(() => this.database.exec('PRAGMA wal_checkpoint(TRUNCATE)'));
      return result;
    } finally {
      if (this.database.open) this.database.exec('PRAGMA secure_delete = FAST');
    }
  }

  /** Tries again while another process holds the write lock. Requests are served in the pauses. */
  async whenUnlocked<T>(attempt: () => T): Promise<T> {
    const deadline = Date.now() + LOCK_PATIENCE_MS;
    for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      try {
        this.stopReading();
        this.setPatience(0);
        return attempt();
      } catch (error) {
        if (!isBusy(error) || Date.now() > deadline) throw explainSqliteError(error, this.path);
      } finally {
        if (this.database.open) this.setPatience(READ_PATIENCE_MS);
      }
      await sleep(pause);
    }
  }

  /** What is written to a file that was deleted while open is gone when it is closed. */
  requireInPlace(): void {
    if (statOf(this.path)?.ino === this.inode) return;
    throw new StoreUnavailableError('STORE_FAILED', `${this.path} was moved, replaced or deleted while in use.`, {
      remedy: 'Stop the server before you move or replace its files.',
    });
  }

  explained<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw explainSqliteError(error, this.path);
    }
  }

  /**
   * Makes look-ups all over a large file a third cheaper. It is not done from the start, because a dump or an export
   * would then make the whole file resident for no gain.
   */
  mapFile(): void {
    if (!this.isMapped) this.database.exec('PRAGMA mmap_size = 1099511627776');
    this.isMapped = true;
  }

  stopReading(): void {
    clearImmediate(this.endOfTurn);
    this.endOfTurn = undefined;
    this.rollBack();
  }

  close(): void {
    this.stopReading();
    this.database.close();
  }

  private begin(sql: string): void {
    this.requireOpen();
    this.statement(sql).run();
    const dataVersion = this.value('PRAGMA data_version');
    if (dataVersion !== this.dataVersion) this.onOutsideChange();
    this.dataVersion = dataVersion;
  }

  private rollBack(): void {
    if (this.database.inTransaction) this.statement('ROLLBACK').run();
  }

  private setPatience(milliseconds: number): void {
    this.requireOpen();
    this.database.exec(`PRAGMA busy_timeout = ${milliseconds}`);
  }

  private requireOpen(): void {
    if (!this.database.open) throw new HdlError('STORE_CLOSED', `${this.path} is closed.`);
  }
}
