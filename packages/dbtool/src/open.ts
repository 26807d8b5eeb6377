import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { Settings } from '@hdl/core';
import { fileError } from '@hdl/core/node';
import { FileName, readServerDirectory } from '@hdl/directory';
import {
  type OpenOptions,
  openStore,
  readStoreConfig,
  type Store,
  type StoreConfig,
  storeConfigAt,
} from '@hdl/storage';

/** Only the storage settings have to be right: a store is often filled before the rest of config.dct is. */
export function storeConfigOf(dir: string): StoreConfig {
  const { path, serverSettings } = readServerDirectory(dir);
  const settings = new Settings(serverSettings.raw, serverSettings.file);
  const config = readStoreConfig(path, settings);
  settings.findings.throwIfProblems();
  return config;
}

/** Takes a server directory, a SQLite file or a database's URL. `caseSensitive` is for a store that does not say. */
export function storeConfigOfPlace(place: string, caseSensitive: boolean): StoreConfig {
  const isServerDirectory = existsSync(place) && (statSync(place).isDirectory() || basename(place) === FileName.config);
  return isServerDirectory ? storeConfigOf(place) : storeConfigAt(place, { caseSensitive });
}

/** A missing file reads as an empty store, which must not pass for a backup or empty the target of a copy. */
export function requireExisting(config: StoreConfig): StoreConfig {
  if (config.kind !== 'sqlite' || existsSync(config.path)) return config;
  throw fileError('read', config.path, new Error('there is no such store'));
}

export function isMirror(dir: string): boolean {
  return !readServerDirectory(dir).site.primary;
}

export async function withStore<T>(
  config: StoreConfig,
  options: OpenOptions,
  work: (store: Store) => Promise<T>,
): Promise<T> {
  const store = await openStore(config, options);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}
