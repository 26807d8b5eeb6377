import { type ColumnTypes, logTables } from '../log/tables.ts';
import type { Dialect } from './jdbc-url.ts';
import type { SqlSettings } from './settings.ts';

const LOG_TYPES: Readonly<Record<Dialect, ColumnTypes>> = {
  postgresql: { number: 'bigint', name: 'bytea', shortName: 'bytea', bytes: 'bytea', keyedTable: '' },
  mysql: {
    number: 'bigint',
    name: 'varbinary(2100)',
    shortName: 'varbinary(2100)',
    bytes: 'mediumblob',
    keyedTable: '',
  },
};
const AS_BYTES = { handle: false, prefix: false, type: false };

/** The manual's tables, but with names that compare as bytes, room for any record, and no index on `data`. */
function recordTables(dialect: Dialect, asText: SqlSettings['asText']): string[] {
  const isPostgresql = dialect === 'postgresql';
  // Handle.Net's PostgreSQL driver needs a text column where a key says so. MySQL's takes bytes either way.
  const column = (isText: boolean, mysql: string): string =>
    isPostgresql ? (isText ? 'text COLLATE "C"' : 'bytea') : mysql;
  return [
    `CREATE TABLE nas (na ${column(asText.prefix, 'varbinary(2048)')} NOT NULL, PRIMARY KEY (na))`,
    `CREATE TABLE handles (
      handle ${column(asText.handle, 'varbinary(2048)')} NOT NULL, idx int4 NOT NULL,
      type ${column(asText.type, 'mediumblob')}, data ${column(false, 'mediumblob')},
      ttl_type int2, ttl int4, timestamp int4, refs ${isPostgresql ? 'text' : 'mediumblob'},
      admin_read bool, admin_write bool, pub_read bool, pub_write bool,
      PRIMARY KEY (handle, idx)
    )`,
  ];
}

/** The SQL that sets up a database, with `log` also for a change log that several servers share. */
export function sqlTableStatements(
  dialect: Dialect,
  { log, asText = AS_BYTES }: { readonly log: boolean; readonly asText?: SqlSettings['asText'] },
): string[] {
  const engine = dialect === 'mysql' ? ' ENGINE = InnoDB ROW_FORMAT = DYNAMIC' : '';
  return [...recordTables(dialect, asText), ...(log ? logTables(LOG_TYPES[dialect]) : [])].map(
    (sql) => sql.trim().replaceAll('\n    ', '\n') + (sql.startsWith('CREATE TABLE') ? engine : ''),
  );
}

/** The table that one of those statements makes, indexes or fills. */
export function tableOf(statement: string): string {
  return /(?:TABLE|ON|INTO) (\w+)/.exec(statement)?.[1] ?? '';
}
