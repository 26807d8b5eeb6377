// What to migrate from when the operator has not said.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { loadSite } from '@hdl/client';
import { formatReference, HdlError } from '@hdl/core';
import { FileName, type ServerDirectory } from '@hdl/directory';
import { newestCheckpoint } from './checkpoint-files.ts';
import { listeningPlace } from './predecessor.ts';

export type Proposal =
  | { readonly kind: 'server'; readonly id: string; readonly key: string }
  /** `isCurrent`: Handle.Net's database has not been written to since. */
  | { readonly kind: 'checkpoint'; readonly file: string; readonly writtenAt: Date; readonly isCurrent: boolean };

/** The running server if the directory has an administrator's key for it. If none runs, the newest checkpoint. */
export async function proposeSource(
  directory: ServerDirectory,
  place: string | undefined,
): Promise<Proposal | undefined> {
  const { path, settings } = directory;
  if (place !== undefined || (await isRunning(directory))) {
    const [admin] = [...settings.server_admins, ...settings.replication_admins];
    const key = join(path, FileName.adminKey);
    return admin && existsSync(key) ? { kind: 'server', id: formatReference(admin), key } : undefined;
  }
  const file = newestCheckpoint(path);
  if (!file) return undefined;
  const writtenAt = statSync(file).mtime;
  const database = databaseFiles(directory);
  const isCurrent = database.length > 0 && database.every((name) => statSync(name).mtime <= writtenAt);
  return { kind: 'checkpoint', file, writtenAt, isCurrent };
}

async function isRunning(directory: ServerDirectory): Promise<boolean> {
  try {
    await loadSite(listeningPlace(directory));
    return true;
  } catch (error) {
    if (error instanceof HdlError) return false;
    throw error;
  }
}

function databaseFiles({ store: config }: ServerDirectory): string[] {
  return (config.kind === 'sqlite' ? config.handleNetPaths : [])
    .filter((place) => existsSync(place))
    .flatMap((place) => (statSync(place).isDirectory() ? readdirSync(place).map((name) => join(place, name)) : place))
    .filter((file) => file.endsWith('.jdb'));
}
