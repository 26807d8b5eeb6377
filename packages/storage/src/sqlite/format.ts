import { existsSync, linkSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { HdlError } from '@hdl/core';
import { fileError, PRIVATE_FILE_MODE, syncToDisk } from '@hdl/core/node';
import { syncFolderOf } from '../backup-files.ts';
import { type ColumnTypes, logTables } from '../log/tables.ts';
import { Connection, IN_MEMORY } from './connection.ts';
import { damagedFileError } from './errors.ts';

const FORMAT_VERSION = 1;
/** `HDL1`, in the file's header. */
const APPLICATION_ID = 0x48444c31;

export const SQLITE_TYPES: ColumnTypes = {
  number: 'INTEGER',
  name: 'TEXT',
  shortName: 'TEXT',
  bytes: 'BLOB',
  keyedTable: 'WITHOUT ROWID',
};

/** The tables that a dump replaces. While it is received there is a second set, whose names start with `incoming_`. */
export const CONTENT_TABLES = {
  handles:
    '(id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, name NOT NULL, record BLOB NOT NULL, crc INTEGER NOT NULL)',
  prefixes: '(prefix TEXT NOT NULL PRIMARY KEY) WITHOUT ROWID',
  key_ranges: `(
    prefix TEXT NOT NULL, first_key TEXT NOT NULL, handles INTEGER NOT NULL, PRIMARY KEY (prefix, first_key)
  ) WITHOUT ROWID`,
  search_terms: `(
    type TEXT NOT NULL, head BLOB NOT NULL, handle_id INTEGER NOT NULL, PRIMARY KEY (type, head, handle_id)
  ) WITHOUT ROWID`,
} as const;

/** The one row of the table `store`. */
export interface StoreFacts {
  readonly case_sensitive: number;
  readonly migration: 'unfinished' | 'finished' | null;
  /** Set in a backup until it is first opened for writing, however it was put in place. */
  readonly is_backup: number;
}

export function readFacts(connection: Connection): StoreFacts {
  return connection.statement<StoreFacts>('SELECT * FROM store').get() as StoreFacts;
}

/** Throws unless the file is a store that this version may use. */
export function requireFormat(connection: Connection): void {
  const { path } = connection;
  const version = connection.value<number>('PRAGMA user_version') ?? 0;
  if (version > FORMAT_VERSION) {
    const message = `${path} has format version ${version}, and this hdl knows only up to ${FORMAT_VERSION}.`;
    throw new HdlError('STORE_TOO_NEW', message, { remedy: 'Use the newer hdl that wrote it.' });
  }
  if (connection.value('PRAGMA application_id') === APPLICATION_ID) return;
  throw new HdlError('STORE_FOREIGN', `${path} is a SQLite database, but not a store of hdl.`);
}

/** Opens a store's file, making it if it is missing. Read-only, a store that is not there yet reads as empty. */
export async function openFile(
  path: string,
  { readOnly, caseSensitive }: { readonly readOnly: boolean; readonly caseSensitive: boolean },
): Promise<Connection> {
  if (!existsSync(path)) {
    if (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size && !existsSync(path)) {
      throw damagedFileError(path, 'is missing, though its -wal file is there');
    }
    if (readOnly) return emptyStoreInMemory(caseSensitive);
    createFile(path, caseSensitive);
  }
  const connection = new Connection(path, { readOnly });
  try {
    await connection.whenUnlocked(() => {
      requireFormat(connection);
      tune(connection, readOnly);
    });
    return connection;
  } catch (error) {
    connection.close();
    throw error;
  }
}

/** A store appears whole or not at all, so an empty file is always one that has been damaged. */
function createFile(path: string, caseSensitive: boolean): void {
  const draft = `${path}.${process.pid}.new`;
  const model = emptyStoreInMemory(caseSensitive);
  try {
    writeFileSync(draft, model.database.serialize(), { mode: PRIVATE_FILE_MODE });
    syncToDisk(draft);
    try {
      // Unlike a rename, this cannot replace a store that another process has just made.
      linkSync(draft, path);
    } catch {
      if (!existsSync(path)) renameSync(draft, path);
    }
    syncFolderOf(path);
  } catch (cause) {
    throw fileError('write', path, cause);
  } finally {
    model.close();
    if (existsSync(draft)) rmSync(draft);
  }
}

function tune({ database }: Connection, readOnly: boolean): void {
  database.exec('PRAGMA cache_size = -8000');
  if (readOnly) return;
  database.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;
    PRAGMA wal_autocheckpoint = 4000; PRAGMA journal_size_limit = 33554432; PRAGMA secure_delete = FAST`);
}

function emptyStoreInMemory(caseSensitive: boolean): Connection {
  const connection = new Connection(IN_MEMORY, { readOnly: false });
  const { database } = connection;
  for (const [name, columns] of Object.entries(CONTENT_TABLES)) database.exec(`CREATE TABLE ${name} ${columns}`);
  for (const sql of logTables(SQLITE_TYPES)) database.exec(sql);
  database.exec(`
    CREATE TABLE store (case_sensitive INTEGER NOT NULL, migration TEXT, is_backup INTEGER NOT NULL);
    INSERT INTO store VALUES (${Number(caseSensitive)}, NULL, 0);
    PRAGMA application_id = ${APPLICATION_ID};
    PRAGMA user_version = ${FORMAT_VERSION}`);
  return connection;
}
