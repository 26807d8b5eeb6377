import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '@hdl/core';
import type { ServerParts } from '../service/parts.ts';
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
  const extensions: Extension[] = [];
  for (const { name, module, config, failed } of parts.directory.extensions) {
    const extension = new Extension(name, parts);
    extensions.push(extension);
    await extension.load(module, config).catch((error) => failed(messageOf(error)));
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
