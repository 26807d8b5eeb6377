import { existsSync, renameSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf, fileError, HdlError, syncToDisk } from '@hdl/core';
import { Connection, createPrivateFile } from './connection.ts';
import { explainSqliteError } from './errors.ts';
import { hasFormat } from './format.ts';

const PAGES_PER_TURN = 256;

/** Copies a store that may be in use. After a crash the target is as it was, or complete. */
export function backUpFile(path: string, target: string): Promise<void> {
  return writeBackup(target, (partial) => copySnapshot(path, partial));
}

/** Has a store written under a temporary name, and moves it to the target once it is whole and on disk. */
export async function writeBackup(target: string, fill: (path: string) => Promise<void>): Promise<void> {
  const partial = `${target}.partial`;
  try {
    removeDatabase(partial);
    createPrivateFile(partial);
    await fill(partial);
    markAsBackup(partial);
    renameDurably(partial, target);
  } catch (cause) {
    if (existsSync(partial)) removeDatabase(partial);
    throw cause instanceof HdlError ? cause : fileError('write', target, cause);
  }
}

export function renameDurably(from: string, to: string): void {
  renameSync(from, to);
  if (process.platform !== 'win32') syncToDisk(dirname(to));
}

export function removeDatabase(path: string): void {
  for (const ending of ['', '-journal', '-wal', '-shm']) rmSync(path + ending, { force: true });
}

async function copySnapshot(path: string, target: string): Promise<void> {
  const source = new Connection(path, { readOnly: true });
  const file = await open(target, 'r+');
  let flushing: Promise<void> | undefined;
  try {
    // Inside one read transaction the copy need not start again when others write.
    source.explained(() => {
      source.database.exec('BEGIN');
      if (!hasFormat(source)) throw new HdlError('STORE_FOREIGN', `${path} is empty.`);
    });
    const progress = (): number => {
      // Flushing as it goes, off the event loop, leaves little for SQLite's own blocking flush at the end.
      flushing ??= file.datasync().then(
        () => (flushing = undefined),
        () => {},
      );
      return PAGES_PER_TURN;
    };
    await source.database.backup(target, { progress });
  } catch (error) {
    throw explainSqliteError(error, /CORRUPT|NOTADB/.test(String(codeOf(error))) ? path : target);
  } finally {
    source.close();
    await file.close();
  }
}

function markAsBackup(path: string): void {
  const copy = new Connection(path, { readOnly: false });
  try {
    // Out of WAL mode it is a single file, which can also be read from a read-only disk.
    const sql = 'PRAGMA journal_mode = DELETE; PRAGMA synchronous = FULL; UPDATE store SET is_backup = 1';
    copy.explained(() => copy.database.exec(sql));
  } finally {
    copy.close();
  }
}
