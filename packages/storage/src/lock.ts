import { join } from 'node:path';
import { codeOf, HdlError } from '@hdl/core';
import Database from 'better-sqlite3';
import { explainSqliteError } from './sqlite/errors.ts';

const LOCK_FILE = 'server.lock';
/** Long enough for a tool that takes the lock only to see whether a server runs. */
const WAIT_MS = 200;

/** Also keeps the connections from the garbage collector, which would close them. */
const held = new Map<string, Database.Database>();

/**
 * Claims the directory for one server, and gives the function that lets go of it. The lock is the operating
 * system's, taken through SQLite, so it ends with the process however that ends.
 */
export function lockServerDirectory(dirPath: string): () => void {
  const path = join(dirPath, LOCK_FILE);
  let database: Database.Database | undefined;
  try {
    database = new Database(path, { timeout: WAIT_MS });
    database.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (cause) {
    database?.close();
    if (codeOf(cause) !== 'SQLITE_BUSY') throw explainSqliteError(cause, path);
    throw new HdlError('SERVER_RUNNING', `A server is already running on ${dirPath}.`, {
      remedy: 'Stop it first, or wait for the command that is using the directory to end.',
    });
  }
  held.set(path, database);
  return () => {
    if (held.get(path) === database) held.delete(path);
    database.close();
  };
}

/** Runs work that no other server may be running beside, whether or not this process has the lock already. */
export async function withServerLock<T>(dirPath: string, work: () => Promise<T>): Promise<T> {
  const unlock = held.has(join(dirPath, LOCK_FILE)) ? undefined : lockServerDirectory(dirPath);
  try {
    return await work();
  } finally {
    unlock?.();
  }
}
