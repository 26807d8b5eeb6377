import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, type Settings } from '@hdl/core';
import type { ServerParts } from '../context.ts';
import { Extension } from './extension.ts';
import type { ExtensionRoute } from './types.ts';

const STOP_PATIENCE_MS = 5000;

export interface Extensions {
  readonly routes: readonly ExtensionRoute[];
  /** Begins to tell of changes. Must come before the server's first write. */
  start(): Promise<void>;
  stop(): Promise<void>;
}

/** Runs the modules that config.dct names. One that fails goes to the directory's findings. */
export async function loadExtensions(parts: ServerParts): Promise<Extensions> {
  const table = parts.directory.serverSettings.block('extensions');
  const extensions: Extension[] = [];
  for (const name of Object.keys(table.raw)) {
    const module = moduleOf(table, name);
    if (!module) continue;
    const extension = new Extension(name, parts);
    extensions.push(extension);
    await extension
      .load(resolve(parts.directory.path, module), table.block(name).block('config').raw)
      .catch((error) => table.reject(name, `is an extension that failed to load. ${messageOf(error)}`));
  }
  return {
    routes: extensions.flatMap(({ routes }) => routes),
    async start() {
      for (const extension of extensions) await extension.start();
    },
    async stop() {
      const stopped = Promise.all(extensions.map((extension) => extension.stop()));
      await Promise.race([stopped, sleep(STOP_PATIENCE_MS, undefined, { ref: false })]);
    },
  };
}

function moduleOf(table: Settings, name: string): string | undefined {
  const block = table.block(name);
  const module = block.string('module')?.trim();
  for (const key of Object.keys(block.raw).filter((key) => key !== 'module' && key !== 'config')) {
    block.warn(key, 'is not read. An extension has "module", and its own settings in "config"');
  }
  // The name becomes a folder and part of a URL.
  if (!/^[a-z0-9][\w-]*$/i.test(name)) table.reject(name, 'cannot name an extension: use letters, digits, - and _');
  else if (!module) table.reject(name, 'needs "module", the path of a JavaScript file');
  else return module;
  return undefined;
}
