import { encodeUtf8Losslessly, HdlError } from '@hdl/core';
import type { SqlConfig } from '../config.ts';
import { contentOf } from '../copy.ts';
import type { Warn } from '../errors.ts';
import type { Source, SourceReader } from '../external/source.ts';
import type { LogSql } from '../log/sql.ts';
import { LOG_FORMAT } from '../log/tables.ts';
import { Database, failureOf, type SqlRunner } from './database.ts';
import type { Driver } from './driver.ts';
import { InsertBuffer } from './insert-buffer.ts';
import { SqlListing } from './listing.ts';
import { SqlRecords } from './records.ts';
import { numberOf } from './rows.ts';
import { sqlTableStatements, tableOf } from './tables.ts';
import { SqlWriter } from './writer.ts';

/** Looked up only to see that the statements work. */
const PROBE = '0.NA/0';

export async function openSqlSource(config: SqlConfig, warn: Warn): Promise<Source> {
  const database = await Database.load(config, warn);
  try {
    const hasLog = await findLog(database, config);
    const source = sourceOn(database, config, hasLog, warn);
    await source.checkHealth();
    const query = async (sql: string) => (await database.query(sql)).rows;
    if (!config.readOnly) for (const hazard of await database.driver.hazards(query, hasLog)) warn(hazard);
    return source;
  } catch (error) {
    database.close();
    throw error;
  }
}

export async function createMissingTables(config: SqlConfig, { log }: { readonly log: boolean }): Promise<string[]> {
  const database = await Database.load(config, () => {});
  try {
    const statements = sqlTableStatements(config.url.dialect, { log, asText: config.asText });
    const made: string[] = [];
    for (const table of new Set(statements.map(tableOf))) {
      if (await hasTable(database, table)) continue;
      for (const sql of statements.filter((statement) => tableOf(statement) === table)) await database.query(sql);
      made.push(table);
    }
    return made;
  } finally {
    database.close();
  }
}

function sourceOn(database: Database, config: SqlConfig, hasLog: boolean, warn: Warn): Source {
  const { driver } = database;
  const reader = readerOn(database, config, driver);
  return {
    name: driver.name,
    readOnly: config.readOnly,
    keepsEmptyRecords: false,
    rollsBack: true,
    reader,
    log: hasLog ? logOn(database) : undefined,
    holdsHandles: () => new SqlListing(new SqlRecords(database, config), driver).holdsHandles(),
    snapshot: () => database.snapshot((session) => contentOf(readerOn(session, config, driver))),
    transact: (work, { beforeCommit, handles = [] }) =>
      database.transact(hasLog, async (session) => {
        const inserts = new InsertBuffer(session);
        const writer = new SqlWriter(inserts, config, warn);
        await writer.expect(handles);
        const result = await work(writer, hasLog ? logOn(inserts) : undefined);
        await inserts.flush();
        await beforeCommit?.();
        return result;
      }),
    async checkHealth() {
      await reader.read(PROBE);
      await reader.isHomed(PROBE);
    },
    close: async () => database.close(),
  };
}

function readerOn(session: SqlRunner, config: SqlConfig, driver: Driver): SourceReader {
  const records = new SqlRecords(session, config);
  const listing = new SqlListing(records, driver);
  return {
    read: (handle) => records.read(handle),
    isHomed: (prefixHandle) => records.isHomed(prefixHandle),
    homedPrefixes: () => records.homedPrefixes(),
    count: (prefix) => listing.count(prefix),
    names: (prefix, page) => listing.names(prefix, page),
    scan: (after) => listing.scan(after),
    search: (query, pace) => listing.search(query, pace),
  };
}

/** The log's names are all bound as bytes. What comes as bytes already is a record, and so kept out of traces. */
function logOn(session: SqlRunner): LogSql {
  return async (sql, parameters) => {
    const bound = parameters.map((value) =>
      typeof value === 'string' ? encodeUtf8Losslessly(value) : Buffer.isBuffer(value) ? { secret: value } : value,
    );
    const insertStart = /^INSERT INTO hdl_changes VALUES(?= \([?, ]+\)$)/.exec(sql)?.[0];
    if (insertStart && session instanceof InsertBuffer) {
      await session.insert(insertStart, bound);
      return [];
    }
    const { rows, columns } = await session.query(sql, bound, {
      patient: /^(DELETE|UPDATE) (FROM )?hdl_(last_)?changes/.test(sql),
    });
    return rows.map((row) => Object.fromEntries(columns.map((column, n) => [column, row[n]])));
  };
}

async function hasTable(database: Database, table: string): Promise<boolean> {
  return (await database.query(database.driver.findTable, [table])).rows.length > 0;
}

async function findLog(database: Database, { readOnly }: SqlConfig): Promise<boolean> {
  if (!(await hasTable(database, 'hdl_log'))) return false;
  const result = await database.query('SELECT format FROM hdl_log').catch((error) => {
    // An account that only resolves need not be allowed to see the log.
    if (!readOnly || failureOf(error) !== 'refused') throw error;
  });
  if (!result) return false;
  const format = numberOf(result.rows[0]?.[0]);
  if (format === LOG_FORMAT && result.rows.length === 1) return true;
  if (format > LOG_FORMAT) {
    const message = `The log tables have format version ${format}, and this hdl knows only up to ${LOG_FORMAT}.`;
    throw new HdlError('STORE_TOO_NEW', message, { remedy: 'Use the newer hdl that made them.' });
  }
  throw new HdlError('STORE_DAMAGED', `The table hdl_log must have exactly one row, but has ${result.rows.length}.`, {
    remedy: 'Drop the tables whose names start with hdl_, and make them again with "hdl dbtool create-tables --log".',
  });
}
