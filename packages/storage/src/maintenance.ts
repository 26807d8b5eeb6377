import { accessSync, constants } from 'node:fs';
import { encodeValues, HdlError, handleKey, MAX_RECORD_BYTES, MAX_VALUES } from '@hdl/core';
import { fileError, isSameFile } from '@hdl/core/node';
import type { Backend } from './backend.ts';
import { checkpoint } from './backup-files.ts';
import { type StoreConfig, storeConfigAt } from './config.ts';
import { contentOf, copyContent, replicationStateOf } from './copy.ts';
import { readOnlyError } from './errors.ts';
import { withServerLock } from './lock.ts';
import { skipLostIds } from './log/queues.ts';
import { openBackend, openStore } from './open.ts';
import { checkFile } from './sqlite/check.ts';
import { finishRestore, restoreFile } from './sqlite/restore.ts';

export interface Restored {
  readonly handles: number;
  readonly prefixes: number;
  /** Where the store that was replaced is kept. */
  readonly replaced: string | undefined;
}

/** Gives a line for each problem, and goes on after it. It may run beside a server. */
export async function* checkStore(config: StoreConfig): AsyncIterable<string> {
  if (config.kind !== 'sqlite') return yield* checkRecords(config);
  await finishRestore(config);
  requireReadable(config.path);
  yield* checkFile(config.path);
}

/** Finds the records that others wrote in a way that the server cannot serve. */
async function* checkRecords(config: StoreConfig): AsyncIterable<string> {
  const warnings: string[] = [];
  const store = await openStore(config, { readOnly: true, warn: (message) => warnings.push(message) });
  try {
    for await (const records of store.scan()) {
      for (const { handle, values } of records) {
        if (values.length > MAX_VALUES || encodeValues(values).length > MAX_RECORD_BYTES) {
          yield `${handle} is too large for a reply.`;
        } else if (handle !== handleKey(handle, store.caseSensitive) && !(await store.read(handle))) {
          yield `${handle} cannot be resolved: with "case_sensitive" = "no" it must be stored in upper case.`;
        }
      }
      yield* warnings.splice(0);
    }
    yield* warnings;
  } finally {
    await store.close();
  }
}

/**
 * Replaces the store by a backup, which is checked first. It is refused while a server runs. If it is killed, the
 * store is the old one or the restored one. Mirrors are then told to dump.
 */
export function restoreStore(config: StoreConfig, backupPath: string): Promise<Restored> {
  return withServerLock(config.directory, async () => {
    requireSound(backupPath);
    if (config.kind === 'sqlite' && isSameFile(backupPath, config.path)) {
      throw new HdlError('FILE', `${backupPath} is the store itself.`);
    }
    const backup = await openBackend({ ...storeConfigAt(backupPath), readOnly: true }, () => {});
    try {
      const counts = { handles: await backup.count(), prefixes: (await backup.homedPrefixes()).length };
      const replacing = config.kind === 'sqlite' ? restoreFile(config, backupPath) : restoreRecords(config, backup);
      return { ...counts, replaced: await replacing };
    } finally {
      await backup.close();
    }
  });
}

async function restoreRecords(config: StoreConfig, backup: Backend): Promise<string> {
  if (backup.caseSensitive && !config.caseSensitive) {
    throw new HdlError('CASE_COLLISION', 'The backup is of a case-sensitive store, and this one is not.', {
      remedy: 'Set "case_sensitive" to "yes", or handles that differ only in case would be lost.',
    });
  }
  const backend = await openBackend(config, () => {});
  try {
    if (backend.readOnly) throw readOnlyError(backend.name);
    const replaced = await checkpoint(backend, config, undefined);
    await backend.changeLog(skipLostIds);
    await copyContent({
      content: contentOf(backup),
      state: replicationStateOf(backup),
      targets: [await backend.openDump()],
    });
    return replaced;
  } finally {
    await backend.close();
  }
}

/** Makes the tables that are missing, with `log` those of the shared change log too, and gives their names. */
export async function createSqlTables(config: StoreConfig, options: { readonly log: boolean }): Promise<string[]> {
  if (config.kind !== 'sql') {
    throw new HdlError('NOT_SQL', 'This store is not an SQL database.', {
      remedy: 'Set "storage_type" to "sql" and fill in "sql_settings" in config.dct.',
    });
  }
  if (config.readOnly) throw readOnlyError('SQL');
  return (await import('./sql/source.ts')).createMissingTables(config, options);
}

function requireReadable(path: string): void {
  try {
    accessSync(path, constants.R_OK);
  } catch (cause) {
    throw fileError('read', path, cause);
  }
}

function requireSound(backupPath: string): void {
  requireReadable(backupPath);
  const [problem] = checkFile(backupPath);
  if (problem === undefined) return;
  throw new HdlError('BACKUP_DAMAGED', `Nothing was restored from ${backupPath}. ${problem}`, {
    remedy: 'Use another backup.',
  });
}
