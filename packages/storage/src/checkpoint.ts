import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { HdlError } from '@hdl/core';
import type { Backend } from './backend.ts';
import type { StoreConfig } from './config.ts';
import { isSameFile, timeForFileName } from './files.ts';

export async function checkpoint(backend: Backend, config: StoreConfig, target: string | undefined): Promise<string> {
  const path = resolve(target ?? join(config.directory, `handles-${timeForFileName(new Date())}.sqlite`));
  // A write-ahead log left beside the target would be applied to the backup.
  if ((config.kind === 'sqlite' && isSameFile(path, config.path)) || existsSync(`${path}-wal`)) {
    throw new HdlError('FILE', `${path} is a store in use.`, { remedy: 'Give the backup another name.' });
  }
  await backend.backUp(path);
  return path;
}
