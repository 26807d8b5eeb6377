import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { HdlError } from '@hdl/core';
import { fileError } from '@hdl/core/node';
import { checkedStoreConfig, FileName, readServerDirectory } from '@hdl/directory';
import { type OpenOptions, openStore, type Store, type StoreConfig, storeConfigAt } from '@hdl/storage';
import { OfflineWriter } from './writer.ts';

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

/** `author` is what the history says of the changes. */
export function withWriter<T>(
  dir: string,
  { author, warn }: { readonly author: string; readonly warn: (message: string) => void },
  work: (writer: OfflineWriter) => Promise<T>,
): Promise<T> {
  const directory = readServerDirectory(dir);
  return withStore(checkedStoreConfig(directory), { warn }, async (store) => {
    if (store.readOnly) throw new HdlError('STORE_READ_ONLY', `The ${store.name} storage of ${dir} is read-only.`);
    if (!directory.site.primary) warn(`${dir} is a mirror. What is changed here never reaches its primary.`);
    const writer = new OfflineWriter(store, author);
    const result = await work(writer);
    for (const prefix of await writer.unhomedPrefixes()) {
      warn(`${prefix} is not homed, so its handles are not served. Run: hdl dbtool home ${dir} ${prefix}`);
    }
    return result;
  });
}
