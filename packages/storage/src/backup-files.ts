import { existsSync, renameSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { HdlError } from '@hdl/core';
import { isSameFile, syncToDisk } from '@hdl/core/node';
import type { Backend } from './backend.ts';
import type { StoreConfig } from './config.ts';

/** Such as `20261221T073112.009Z`: it sorts, and fits any file system. */
export function timeForFileName(time: Date): string {
  return time.toISOString().replace(/[-:]/g, '');
}

/** Makes a new name last through a power cut. Windows cannot flush a folder. */
export function syncFolderOf(path: string): void {
  if (process.platform !== 'win32') syncToDisk(dirname(path));
}

export function renameDurably(from: string, to: string): void {
  renameSync(from, to);
  syncFolderOf(to);
}

export async function checkpoint(backend: Backend, config: StoreConfig, target: string | undefined): Promise<string> {
  const path = resolve(target ?? join(config.directory, `handles-${timeForFileName(new Date())}.sqlite`));
  // A write-ahead log left beside the target would be applied to the backup.
  if ((config.kind === 'sqlite' && isSameFile(path, config.path)) || existsSync(`${path}-wal`)) {
    throw new HdlError('FILE', `${path} is a store in use.`, { remedy: 'Give the backup another name.' });
  }
  await backend.backUp(path);
  return path;
}
