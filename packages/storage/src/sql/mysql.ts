import { connect, type Socket } from 'node:net';
import mysql from 'mysql2';
import type { Argument, Driver, Failure, Link, Result, Row } from './driver.ts';
import { numberOf } from './rows.ts';
import type { SqlSettings } from './settings.ts';

const WRITE_LOCK = "concat('hdl ', md5(database()))";
const LOCK_WAIT_TIMEOUT = 1205;

/** By error number. */
const FAILURES: Readonly<Record<number, Failure>> = {
  // A cluster node that is not ready, a shutdown, a server turned read-only, a killed or idle connection.
  1047: 'lost',
  1053: 'lost',
  1290: 'lost',
  1927: 'lost',
  4031: 'lost',
  // A changed row, and a deadlock, which is also how a cluster reports a lost race.
  1020: 'conflict',
  1062: 'duplicate',
  1213: 'conflict',
  3101: 'conflict',
  1021: 'busy',
  1114: 'busy',
  [LOCK_WAIT_TIMEOUT]: 'busy',
  1146: 'missingTable',
  1267: 'badText',
  1300: 'badText',
  3854: 'badText',
  3988: 'badText',
};

class MysqlLink implements Link {
  private readonly connection: mysql.Connection;
  private readonly socket: Socket;
  private readonly settings: SqlSettings;
  private isClustered = false;
  private holdsLock = false;

  constructor(connection: mysql.Connection, socket: Socket, settings: SqlSettings) {
    this.socket = socket;
    this.connection = connection;
    this.settings = settings;
  }

  async setUp(): Promise<void> {
    this.isClustered = await isGalera(async (sql) => (await this.query(sql)).rows);
    const session = [
      // Unconverted results give the bytes that were stored, also from a latin1 column.
      `character_set_results = ${this.settings.asText.handle ? 'utf8mb4' : "'binary'"}`,
      // Or a value that is too long would be cut short in silence.
      "sql_mode = concat_ws(',', nullif(@@sql_mode, ''), 'STRICT_ALL_TABLES')",
      'autocommit = 1',
      `innodb_lock_wait_timeout = ${this.lockSeconds}`,
      `lock_wait_timeout = ${this.lockSeconds}`,
      'net_write_timeout = 3600',
      // A read then waits for what other nodes have acknowledged.
      ...(this.isClustered ? ['wsrep_sync_wait = 1'] : []),
    ];
    await this.query(`SET ${session.join(', ')}`);
  }

  async query(sql: string, parameters: readonly Argument[] = []): Promise<Result> {
    const connection = this.connection.promise();
    const [result, fields] = await (parameters.length > 0
      ? connection.execute(sql, [...parameters])
      : connection.query(sql));
    // A stored procedure gives a list of results.
    const isCall = Array.isArray(fields?.[0]);
    const rows = (isCall ? (result as unknown[])[0] : result) as Row[];
    return { rows: Array.isArray(rows) ? rows : [], columns: isCall ? [] : (fields ?? []).map(({ name }) => name) };
  }

  async *stream(sql: string, parameters: readonly Argument[]): AsyncIterable<Row> {
    const rows = this.connection.execute(sql, [...parameters]).stream();
    this.connection.once('error', (error) => rows.destroy(error));
    for await (const row of rows) if (Array.isArray(row)) yield row;
  }

  async beginWrite(lockedByLog: boolean): Promise<void> {
    // Named locks do not reach across a Galera cluster, which therefore refuses them.
    if (!lockedByLog && !this.isClustered) {
      const { rows } = await this.query(`SELECT get_lock(${WRITE_LOCK}, ${this.lockSeconds})`);
      this.holdsLock = numberOf(rows[0]?.[0]) === 1;
      const refusal = { errno: LOCK_WAIT_TIMEOUT, sqlState: 'HY000' };
      if (!this.holdsLock) throw Object.assign(new Error('Another server holds the write lock'), refusal);
    }
    await this.query('START TRANSACTION');
  }

  async endWrite(how: 'COMMIT' | 'ROLLBACK'): Promise<void> {
    await this.query(how);
    if (this.holdsLock) await this.query(`DO release_lock(${WRITE_LOCK})`);
    this.holdsLock = false;
  }

  async beginSnapshot(): Promise<void> {
    await this.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ');
    await this.query('START TRANSACTION WITH CONSISTENT SNAPSHOT');
  }

  async isStandby(): Promise<boolean> {
    return /^(1|ON)$/.test(String((await this.query('SELECT @@read_only')).rows[0]?.[0]));
  }

  close(abruptly: boolean): void {
    if (abruptly) this.socket.destroy();
    else this.connection.end(() => {});
  }

  private get lockSeconds(): number {
    return Math.ceil(this.settings.timeoutMs / 1000);
  }
}

async function isGalera(query: (sql: string) => Promise<Row[]>): Promise<boolean> {
  return String((await query("SHOW VARIABLES LIKE 'wsrep_on'"))[0]?.[1]) === 'ON';
}

export function createDriver(settings: SqlSettings, connectMs: number): Driver {
  const { url, user, password } = settings;
  return {
    name: 'MySQL',
    isPublic: "(pub_read <> 0 or lower(pub_read) not in ('false', 'f', '0'))",
    findTable: 'select 1 from information_schema.tables where table_schema = database() and table_name = ?',
    async connect(host, tls, onLost) {
      const path = url.options.get('localsocket');
      const socket = path ? connect(path) : connect({ ...host, noDelay: true, keepAlive: true });
      // mysql2 leaves Node to check the certificate against this, which for an IP address would be "localhost".
      Object.assign(socket, { _host: host.host });
      const connection = mysql.createConnection({
        ...host,
        stream: socket,
        database: url.database || undefined,
        user,
        password,
        ssl: tls && ({ ...tls, verifyIdentity: url.tls === 'verify-full' } as mysql.SslOptions),
        charset: 'UTF8MB4_GENERAL_CI',
        connectTimeout: connectMs,
        rowsAsArray: true,
        maxPreparedStatements: 100,
        flags: ['-LOCAL_FILES'],
      });
      connection.on('error', onLost);
      const link = new MysqlLink(connection, socket, settings);
      try {
        await connection.promise().connect();
        await link.setUp();
        return link;
      } catch (error) {
        link.close(true);
        throw error;
      }
    },
    classify(error) {
      const { errno = 0, sqlState, fatal } = error as mysql.QueryError;
      return FAILURES[errno] ?? (fatal || !sqlState ? 'lost' : 'refused');
    },
    async hazards(query, hasLog) {
      const plainTables = await query(`select table_name, engine from information_schema.tables
        where table_schema = database() and table_name in ('handles', 'nas') and engine in ('MyISAM', 'Aria')`);
      const hazards = plainTables.map(
        ([table, engine]) =>
          `The table ${table} uses ${engine}, which has no transactions, so a write that fails can lose a record. ` +
          `Convert it with: ALTER TABLE ${table} ENGINE = InnoDB`,
      );
      if (hasLog || !(await isGalera(query))) return hazards;
      const race =
        'Without the log tables, servers that write to different nodes of this cluster can both create a handle.';
      return [...hazards, `${race} Make them with "hdl dbtool create-tables --log".`];
    },
  };
}
