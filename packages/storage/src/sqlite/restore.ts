import { existsSync, rmSync, statSync } from 'node:fs';
import { HdlError } from '@hdl/core';
import { fileError } from '@hdl/core/node';
import Database from 'better-sqlite3';
import { renameDurably, timeForFileName } from '../backup-files.ts';
import type { SqliteConfig } from '../config.ts';
import { withServerLock } from '../lock.ts';
import { backUpFile } from './backup.ts';
import { isBusy } from './errors.ts';

const WAIT_MS = 2000;

/** Once this file exists the restore counts as done, and whoever opens the store next moves it into place. */
const restoredPath = (config: SqliteConfig): string => `${config.path}.restored`;

/** Needs the server lock. Gives the path under which the old store is kept, if there was one. */
export async function restoreFile(config: SqliteConfig, backup: string): Promise<string | undefined> {
  moveIntoPlace(config);
  requireUnused(config.path);
  await backUpFile(backup, restoredPath(config));
  return moveIntoPlace(config);
}

export async function finishRestore(config: SqliteConfig): Promise<void> {
  if (existsSync(restoredPath(config))) await withServerLock(config.directory, async () => moveIntoPlace(config));
}

/** May be killed at any point and run again. */
function moveIntoPlace(config: SqliteConfig): string | undefined {
  const { path } = config;
  const restored = statSync(restoredPath(config), { throwIfNoEntry: false });
  if (!restored) return undefined;
  const kept = `${path}.replaced-${timeForFileName(restored.mtime)}`;
  requireUnused(path);
  try {
    for (const ending of ['', '-wal']) if (existsSync(path + ending)) renameDurably(path + ending, kept + ending);
    rmSync(`${path}-shm`, { force: true });
    renameDurably(restoredPath(config), path);
  } catch (cause) {
    throw fileError('write', path, cause);
  }
  return existsSync(kept) ? kept : undefined;
}

/** A tool that still had the old file open would write into the void. */
function requireUnused(path: string): void {
  if (!statSync(path, { throwIfNoEntry: false })?.size) return;
  let database: Database.Database | undefined;
  try {
    database = new Database(path, { fileMustExist: true, timeout: WAIT_MS });
    database.exec('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK');
  } catch (cause) {
    // A file that is damaged is what a restore is for.
    if (!isBusy(cause)) return;
    throw new HdlError('STORE_LOCKED', `Another program has ${path} open.`, { cause, remedy: 'Let it end first.' });
  } finally {
    database?.close();
  }
}
