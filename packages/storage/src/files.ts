import { renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { syncToDisk } from '@hdl/core/node';

/** Such as `20261221T073112.009Z`: it sorts, and fits any file system. */
export function timeForFileName(time: Date): string {
  return time.toISOString().replace(/[-:]/g, '');
}

export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}

/** Makes a new name last through a power cut. Windows cannot flush a folder. */
export function syncFolderOf(path: string): void {
  if (process.platform !== 'win32') syncToDisk(dirname(path));
}

export function renameDurably(from: string, to: string): void {
  renameSync(from, to);
  syncFolderOf(to);
}
