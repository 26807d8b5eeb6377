import { codeOf } from '@hdl/core';
import pg from 'pg';
import type { Argument, Driver, Failure, Link, Result, Row } from './driver.ts';
import type { SqlSettings } from './settings.ts';
import { numberParameters } from './statements.ts';

/** `hdl` in ASCII. */
const WRITE_LOCK = 0x68646c;
const BIGINT_TYPE = 20;
const FETCH_ROWS = 1000;

/** By SQLSTATE or its class. */
const FAILURES: Readonly<Record<string, Failure>> = {
  '08': 'lost',
  '57': 'lost',
  // The primary has become a standby, or an idle transaction was ended.
  '25006': 'lost',
  '25P03': 'lost',
  '40': 'conflict',
  '23505': 'duplicate',
  '55P03': 'busy',
  '53': 'busy',
  '57014': 'busy',
  '42P01': 'missingTable',
  '22021': 'badText',
  '22P05': 'badText',
};

const types = new pg.TypeOverrides();
types.setTypeParser(BIGINT_TYPE, Number);

class PostgresqlLink implements Link {
  private readonly client: pg.Client;

  constructor(client: pg.Client) {
    this.client = client;
  }

  async query(sql: string, parameters: readonly Argument[] = []): Promise<Result> {
    // Bytes are right for a text column too, while a string bound to bytea would have its backslashes read as escapes.
    const values = parameters.map((parameter) => (typeof parameter === 'string' ? Buffer.from(parameter) : parameter));
    const { rows, fields } = await this.client.query({ text: numberParameters(sql), values, rowMode: 'array' });
    return { rows, columns: fields.map(({ name }) => name) };
  }

  async *stream(sql: string, parameters: readonly Argument[]): AsyncIterable<Row> {
    await this.query(`DECLARE hdl_names NO SCROLL CURSOR WITH HOLD FOR ${sql}`, parameters);
    for (;;) {
      const { rows } = await this.query(`FETCH ${FETCH_ROWS} FROM hdl_names`);
      yield* rows;
      if (rows.length < FETCH_ROWS) return;
    }
  }

  async beginWrite(lockedByLog: boolean): Promise<void> {
    await this.query('BEGIN ISOLATION LEVEL READ COMMITTED');
    if (!lockedByLog) await this.query(`SELECT pg_advisory_xact_lock(${WRITE_LOCK})`);
  }

  async endWrite(how: 'COMMIT' | 'ROLLBACK'): Promise<void> {
    await this.query(how);
  }

  async beginSnapshot(): Promise<void> {
    await this.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  }

  async isStandby(): Promise<boolean> {
    return (await this.query('SHOW transaction_read_only')).rows[0]?.[0] === 'on';
  }

  close(abruptly: boolean): void {
    this.client.end().catch(() => {});
    if (abruptly) this.client.connection.stream.destroy();
  }
}

export function createDriver({ url, user, password, timeoutMs }: SqlSettings, connectMs: number): Driver {
  const session = {
    lock_timeout: String(timeoutMs),
    // A server that freezes must not keep the write lock from the others for ever.
    idle_in_transaction_session_timeout: String(Math.max(timeoutMs * 6, 60_000)),
    search_path: url.options.get('currentschema'),
  };
  return {
    name: 'PostgreSQL',
    isPublic: "lower(cast(pub_read as text)) not in ('false', 'f', '0')",
    findTable: 'select 1 where to_regclass(?) is not null',
    async connect(host, tls, onLost) {
      const client = new pg.Client({
        ...host,
        database: url.database || undefined,
        user,
        password,
        ssl: tls ?? false,
        options: url.options.get('options'),
        application_name: url.options.get('applicationname') ?? 'hdl',
        connectionTimeoutMillis: connectMs,
        keepAlive: true,
        types,
      });
      client.on('error', onLost).on('end', onLost);
      const link = new PostgresqlLink(client);
      try {
        await client.connect();
        const given = Object.entries(session).filter((entry): entry is [string, string] => entry[1] !== undefined);
        await link.query(`SELECT ${given.map(() => 'set_config(?, ?, false)').join(', ')}`, given.flat());
        return link;
      } catch (error) {
        link.close(true);
        throw error;
      }
    },
    classify(error) {
      if (!(error instanceof pg.DatabaseError)) return 'lost';
      const state = codeOf(error) ?? '';
      return FAILURES[state] ?? FAILURES[state.slice(0, 2)] ?? 'refused';
    },
    hazards: async () => [],
  };
}
