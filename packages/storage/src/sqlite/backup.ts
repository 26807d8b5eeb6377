import { existsSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { codeOf, HdlError } from '@hdl/core';
import { fileError, PRIVATE_FILE_MODE } from '@hdl/core/node';
import { renameDurably } from '../backup-files.ts';
import { Connection } from './connection.ts';
import { explainSqliteError } from './errors.ts';
import { requireFormat } from './format.ts';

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
    await fill(partial);
    markAsBackup(partial);
    renameDurably(partial, target);
  } catch (cause) {
    if (existsSync(partial)) removeDatabase(partial);
    throw cause instanceof HdlError ? cause : fileError('write', target, cause);
  }
}

export function removeDatabase(path: string): void {
  for (const ending of ['', '-journal', '-wal', '-shm']) rmSync(path + ending, { force: true });
}

async function copySnapshot(path: string, target: string): Promise<void> {
  const file = await open(target, 'wx', PRIVATE_FILE_MODE);
  let source: Connection | undefined;
  let flushing: Promise<void> | undefined;
  try {
    source = new Connection(path, { readOnly: true });
    // Inside one read transaction the copy need not start again when others write.
    source.database.exec('BEGIN');
    requireFormat(source);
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
    source?.close();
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
