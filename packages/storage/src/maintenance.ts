import { accessSync, constants, existsSync } from 'node:fs';
import { fileError, HdlError } from '@hdl/core';
import { isSameFile } from './checkpoint.ts';
import { type StoreConfig, storeConfigAt } from './config.ts';
import { withServerLock } from './lock.ts';
import { openStore } from './open.ts';
import { checkFile } from './sqlite/check.ts';
import { finishRestore, restoreFile } from './sqlite/restore.ts';
import type { Store } from './store.ts';

export interface Restored {
  readonly handles: number;
  readonly prefixes: number;
  /** Where the store that was replaced is kept. */
  readonly replaced: string | undefined;
}

/** Gives a line for each problem, and goes on after it. It may run beside a server. */
export async function* checkStore(config: StoreConfig): AsyncIterable<string> {
  await finishRestore(config);
  if (!existsSync(config.path)) throw fileError('read', config.path, new Error('there is no such file'));
  yield* checkFile(config.path);
}

/**
 * Replaces the store by a backup, which is checked first. It is refused while a server runs. If it is killed, the
 * store is the old one or the restored one. Mirrors are then told to dump.
 */
export function restoreStore(config: StoreConfig, backupPath: string): Promise<Restored> {
  return withServerLock(config.directory, async () => {
    await requireSound(backupPath);
    if (isSameFile(backupPath, config.path)) throw new HdlError('FILE', `${backupPath} is the store itself.`);
    const counts = await reading(storeConfigAt(backupPath), async (backup) => ({
      handles: await backup.count(),
      prefixes: (await backup.homedPrefixes()).length,
    }));
    return { ...counts, replaced: await restoreFile(config, backupPath) };
  });
}

async function requireSound(backupPath: string): Promise<void> {
  try {
    accessSync(backupPath, constants.R_OK);
  } catch (cause) {
    throw fileError('read', backupPath, cause);
  }
  for (const problem of checkFile(backupPath)) {
    throw new HdlError('BACKUP_DAMAGED', `Nothing was restored from ${backupPath}. ${problem}`, {
      remedy: 'Use another backup.',
    });
  }
}

async function reading<T>(config: StoreConfig, work: (store: Store) => Promise<T>): Promise<T> {
  const store = await openStore(config, { readOnly: true });
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}
