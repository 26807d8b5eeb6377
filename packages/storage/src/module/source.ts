import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  foldCase,
  type HandleValue,
  HdlError,
  handleKey,
  type MaybePromise,
  makeValue,
  messageOf,
  toBarePrefix,
  toPrefixHandle,
} from '@hdl/core';
import type { ModuleConfig } from '../config.ts';
import { contentOf } from '../copy.ts';
import { readerOverNames } from '../external/name-lists.ts';
import type { Source, SourceReader, SourceWriter, TransactOptions } from '../external/source.ts';
import { withTimeLimit } from '../time-limit.ts';
import type { ModuleStorage, ModuleValue, StorageModule } from './types.ts';

const TIME_LIMIT_MS = 30_000;
const NUMBER_FIELDS = ['ttlType', 'ttl', 'timestamp', 'permissions'] as const;

/** Calls into a module: its faults are named as its own, and it cannot hold a request for ever. */
class GuardedModule {
  readonly storage: ModuleStorage;
  private readonly file: string;

  constructor(storage: ModuleStorage, path: string) {
    this.storage = storage;
    this.file = basename(path);
  }

  async call<T>(what: string, work: (storage: ModuleStorage) => MaybePromise<T>): Promise<T> {
    try {
      return await withTimeLimit(work(this.storage), TIME_LIMIT_MS, () => new Error('it did not answer in time'));
    } catch (cause) {
      throw this.failure(what, cause);
    }
  }

  change(method: 'delete' | 'home' | 'unhome', name: string): Promise<unknown> {
    return this.call(`${method} ${name}`, (storage) => (storage[method] ? storage[method](name) : lacks(method)));
  }

  async *handles(prefix: string | undefined): AsyncIterable<string> {
    const folded = prefix === undefined ? undefined : foldCase(prefix);
    const names = await this.call('list handles', (storage) => storage.handles?.(folded) ?? lacks('handles'));
    try {
      for await (const name of names) yield String(name);
    } catch (cause) {
      throw this.failure('list handles', cause);
    }
  }

  private failure(what: string, cause: unknown): HdlError {
    return new HdlError('MODULE_FAILED', `The storage module ${this.file} could not ${what}: ${messageOf(cause)}`, {
      cause,
    });
  }
}

export async function openModuleSource(config: ModuleConfig): Promise<Source> {
  const module = new GuardedModule(await load(config), config.path);
  const reader = readerOf(module, config.caseSensitive);
  return {
    name: 'module',
    readOnly: config.readOnly || !module.storage.put || !module.storage.delete,
    keepsEmptyRecords: true,
    rollsBack: false,
    reader,
    log: undefined,
    async holdsHandles() {
      if (!module.storage.handles) return true;
      for await (const _ of module.handles(undefined)) return true;
      return false;
    },
    snapshot: () => contentOf(reader),
    transact: async (work, { beforeCommit }) =>
      work(writerOf(module, reader, config.caseSensitive, beforeCommit), undefined),
    async checkHealth() {
      await reader.homedPrefixes();
    },
    async close() {
      await module.call('close', (storage) => storage.close?.());
    },
  };
}

async function load({ path, moduleSettings, directory, caseSensitive }: ModuleConfig): Promise<ModuleStorage> {
  try {
    const open: StorageModule = (await import(pathToFileURL(path).href)).default;
    if (typeof open !== 'function') throw new Error('its default export must be a function');
    const storage = await open({ config: moduleSettings, serverDir: directory, caseSensitive });
    for (const method of ['read', 'prefixes'] as const) if (typeof storage?.[method] !== 'function') lacks(method);
    return storage;
  } catch (cause) {
    throw new HdlError('MODULE_FAILED', `Cannot use the storage module ${path}: ${messageOf(cause)}`, {
      cause,
      remedy: 'docs/storage.md describes what a module must export.',
    });
  }
}

function lacks(method: keyof ModuleStorage): never {
  throw new Error(`it has no ${method}() method`);
}

function readerOf(module: GuardedModule, caseSensitive: boolean): SourceReader {
  const homedPrefixes = (): Promise<string[]> =>
    module.call('give its prefixes', async (storage) => [
      ...new Set([...(await storage.prefixes())].map(toPrefixHandle)),
    ]);
  const read: SourceReader['read'] = (asked) =>
    module.call(`read ${asked}`, async (storage) => {
      const handle = handleKey(asked, caseSensitive);
      const values = await storage.read(handle);
      return values ? { handle, values: values.map(toValue) } : undefined;
    });
  const isHomed = async (prefix: string): Promise<boolean> => (await homedPrefixes()).includes(toPrefixHandle(prefix));
  return readerOverNames({ read, isHomed, homedPrefixes }, (prefix) => module.handles(prefix));
}

function toValue(value: ModuleValue): HandleValue {
  const { index, type, data, references = [] } = value;
  if (
    !Number.isInteger(index) ||
    typeof type !== 'string' ||
    !(typeof data === 'string' || data instanceof Uint8Array)
  ) {
    throw new Error('each value needs a whole number as index, a string as type, and a string or Buffer as data');
  }
  const given = NUMBER_FIELDS.filter((field) => value[field] !== undefined);
  const wrong = given.find((field) => !Number.isInteger(value[field]));
  if (wrong) throw new Error(`${wrong} of the value at index ${index} must be a whole number`);
  const numbers = Object.fromEntries(given.map((field) => [field, value[field]]));
  return makeValue(index, type, Buffer.from(data), { ...numbers, references });
}

function writerOf(
  module: GuardedModule,
  reader: SourceReader,
  caseSensitive: boolean,
  beforeCommit: TransactOptions['beforeCommit'],
): SourceWriter {
  const change = async (method: 'delete' | 'home' | 'unhome', name: string): Promise<void> => {
    await beforeCommit?.();
    await module.change(method, name);
  };
  return {
    find: reader.read,
    isHomed: reader.isHomed,
    async put({ handle, values }) {
      await beforeCommit?.();
      await module.call(`store ${handle}`, (storage) => storage.put?.(handleKey(handle, caseSensitive), values));
    },
    delete: ({ handle }) => change('delete', handle),
    setHomed: (prefixHandle, homed) => change(homed ? 'home' : 'unhome', toBarePrefix(prefixHandle)),
    async clear() {
      // A module need not cope with deletions in the middle of its listing.
      const handles: string[] = [];
      for await (const handle of module.handles(undefined)) handles.push(handle);
      for (const handle of handles) await change('delete', handle);
      if (!module.storage.unhome) return;
      for (const prefix of await reader.homedPrefixes()) await change('unhome', toBarePrefix(prefix));
    },
  };
}
