import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { HdlError } from '@hdl/core';
import { fileError } from '@hdl/core/node';
import { checkedStoreConfig, FileName, readServerDirectory } from '@hdl/directory';
import { type OpenOptions, openStore, type Store, type StoreConfig, storeConfigAt } from '@hdl/storage';

export function storeConfigOf(dir: string): StoreConfig {
  return checkedStoreConfig(readServerDirectory(dir));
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

const FIRST_BYTES = { export: '{"h', backup: 'SQLite format 3' };

/** A slip of the hand must not put an export or a backup in the place of a key or config.dct. */
export function requireReplaceable(path: string, kind: keyof typeof FIRST_BYTES): void {
  if (!existsSync(path) || ['', FIRST_BYTES[kind]].includes(startOf(path, FIRST_BYTES[kind].length))) return;
  throw new HdlError('FILE', `${path} exists, and is not an earlier ${kind}.`, { remedy: 'Name another file.' });
}

function startOf(path: string, length: number): string {
  const start = Buffer.alloc(length);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return start.toString('latin1', 0, readSync(descriptor, start, { position: 0 }));
  } catch (cause) {
    throw fileError('write', path, cause);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
