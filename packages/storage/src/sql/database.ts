import { setTimeout as sleep } from 'node:timers/promises';
import { HdlError, messageOf } from '@hdl/core';
import type { SqlConfig } from '../config.ts';
import { StoreUnavailableError, type Warn } from '../errors.ts';
import { withTimeLimit } from '../time-limit.ts';
import type { Argument, Bound, Driver, Failure, Link, Result, Row } from './driver.ts';
import { Pool } from './pool.ts';

const MAX_CONNECT_MS = 5000;
/** For statements whose time grows with the table. */
const PATIENT_MS = 3_600_000;
/** A key that is still a duplicate after so many tries is no race. */
const MAX_DUPLICATES = 3;
const MAX_BACK_OFF_MS = 50;

/** The pool, or one transaction or snapshot. */
export interface SqlRunner {
  query(sql: string, parameters?: readonly Bound[], options?: { readonly patient: boolean }): Promise<Result>;
  stream(sql: string, parameters: readonly Bound[]): AsyncIterable<Row>;
}

const failures = new WeakMap<object, Failure | 'silent'>();

/** What kind of failure an error of `Database` stands for. `silent` is no answer in time. */
export function failureOf(error: unknown): Failure | 'silent' | undefined {
  return error instanceof Error ? failures.get(error) : undefined;
}

const isSecret = (bound: Bound): bound is Exclude<Bound, Argument> => Object.hasOwn(Object(bound), 'secret');
const endsLink = (error: unknown): boolean => failureOf(error) === 'lost' || failureOf(error) === 'silent';

/** Statements with time limits, retries and errors that name their cause. */
export class Database implements SqlRunner {
  readonly driver: Driver;
  private readonly config: SqlConfig;
  private readonly warn: Warn;
  private readonly pool: Pool;
  private longReads = 0;

  static async load(config: SqlConfig, warn: Warn): Promise<Database> {
    const { createDriver } = await (config.url.dialect === 'mysql' ? import('./mysql.ts') : import('./postgresql.ts'));
    const connectMs = Math.min(config.timeoutMs, MAX_CONNECT_MS);
    const driver = createDriver(config, connectMs);
    return new Database(driver, new Pool(driver, config, connectMs, warn), config, warn);
  }

  private constructor(driver: Driver, pool: Pool, config: SqlConfig, warn: Warn) {
    this.driver = driver;
    this.pool = pool;
    this.config = config;
    this.warn = warn;
  }

  /** Tries once more on a new connection, so it is for statements that can be repeated. */
  query(...statement: Parameters<SqlRunner['query']>): Promise<Result> {
    const attempt = (): Promise<Result> => this.withLink((link) => this.sessionOn(link).query(...statement));
    return attempt().catch((error) => {
      if (failureOf(error) !== 'lost' && failureOf(error) !== 'conflict') throw error;
      return attempt();
    });
  }

  stream(sql: string, parameters: readonly Bound[]): AsyncIterable<Row> {
    return this.longRead(async function* (this: Database, link) {
      const rows = link.stream(sql, this.unwrap(sql, parameters))[Symbol.asyncIterator]();
      for (;;) {
        const next = await this.limited(rows.next(), PATIENT_MS);
        if (next.done) return;
        yield next.value;
      }
    });
  }

  snapshot<T>(read: (session: SqlRunner) => AsyncIterable<T>): AsyncIterable<T> {
    return this.longRead(async function* (this: Database, link) {
      await this.limited(link.beginSnapshot());
      yield* read(this.sessionOn(link));
    });
  }

  /** Tries again after a conflict, and after losing the connection unless the commit may have arrived. */
  async transact<T>(lockedByLog: boolean, work: (session: SqlRunner) => Promise<T>): Promise<T> {
    const deadline = performance.now() + this.config.timeoutMs;
    for (let tries = 1; ; tries++) {
      const progress = { committing: false };
      try {
        return await this.withLink((link) => this.transactOnce(link, lockedByLog, work, progress));
      } catch (error) {
        const failure = failureOf(error);
        const hasTries = failure === 'conflict' || (failure === 'duplicate' && tries < MAX_DUPLICATES);
        const mayRetry = failure === 'lost' ? !progress.committing : hasTries;
        if (!mayRetry || performance.now() > deadline || (failure === 'lost' && tries > 2)) throw error;
        await sleep(Math.random() * Math.min(2 ** tries, MAX_BACK_OFF_MS));
      }
    }
  }

  close(): void {
    this.pool.close();
  }

  private async transactOnce<T>(
    link: Link,
    lockedByLog: boolean,
    work: (session: SqlRunner) => Promise<T>,
    progress: { committing: boolean },
  ): Promise<T> {
    const session = this.sessionOn(link);
    try {
      await this.limited(link.beginWrite(lockedByLog));
      // Changing the row, not just locking it, makes the nodes of a cluster see the conflict too.
      if (lockedByLog) await session.query('UPDATE hdl_log SET turn = turn + 1');
      const result = await work(session);
      progress.committing = true;
      await this.limited(link.endWrite('COMMIT'), this.config.timeoutMs * 6);
      return result;
    } catch (error) {
      if (!endsLink(error)) await this.limited(link.endWrite('ROLLBACK'));
      throw error;
    }
  }

  private async withLink<T>(work: (link: Link) => Promise<T>): Promise<T> {
    const link = await this.pool.take();
    let isLost = false;
    try {
      return await work(link);
    } catch (error) {
      isLost = endsLink(error);
      throw error;
    } finally {
      this.pool.giveBack(link, isLost);
    }
  }

  /** On a connection of its own, so that a slow reader takes nothing from resolution. */
  private async *longRead<T>(read: (this: Database, link: Link) => AsyncIterable<T>): AsyncIterable<T> {
    let link: Link | undefined;
    try {
      if (++this.longReads > this.config.poolSize + 1) {
        throw new HdlError('SQL_BUSY', `Too many lists and backups are being read from ${this.driver.name} at once.`);
      }
      link = await this.pool.connect();
      yield* read.call(this, link);
    } finally {
      this.longReads--;
      link?.close(true);
    }
  }

  private sessionOn(link: Link): SqlRunner {
    return {
      query: (sql, parameters = [], options) =>
        this.limited(link.query(sql, this.unwrap(sql, parameters)), options?.patient ? PATIENT_MS : undefined),
      stream: (sql, parameters) => this.stream(sql, parameters),
    };
  }

  private unwrap(sql: string, parameters: readonly Bound[]): Argument[] {
    if (this.config.traces) {
      const shown = parameters.map((bound) =>
        isSecret(bound) ? '(data)' : Buffer.isBuffer(bound) ? `${bound}` : bound,
      );
      this.warn(`SQL: ${sql.replace(/\s+/g, ' ')} ${JSON.stringify(shown)}`);
    }
    return parameters.map((bound) => (isSecret(bound) ? bound.secret : (bound as Argument)));
  }

  private limited<T>(work: Promise<T>, limitMs = this.config.timeoutMs): Promise<T> {
    const explained = work.catch((cause) => Promise.reject(this.explain(this.driver.classify(cause), cause)));
    return withTimeLimit(explained, limitMs, () => this.explain('silent', `no answer within ${limitMs} ms`));
  }

  private explain(failure: Failure | 'silent', cause: unknown): HdlError {
    const message = `${this.driver.name}: ${messageOf(cause).replace(/\.$/, '')}.`;
    const remedy = failure === 'missingTable' ? 'Make the tables with "hdl dbtool create-tables".' : undefined;
    const isGeneral = failure === 'lost' || failure === 'silent' || failure === 'busy';
    const error = isGeneral
      ? new StoreUnavailableError('SQL_UNAVAILABLE', message, { cause })
      : new HdlError('SQL_FAILED', message, { cause, remedy });
    failures.set(error, failure);
    return error;
  }
}
