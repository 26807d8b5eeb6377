import { type Clock, systemClock } from '@hdl/core';
import type { Backend } from './backend.ts';
import type { StoreConfig } from './config.ts';
import type { Warn } from './errors.ts';
import { loggedStore } from './logged-store.ts';
import { markMigrated, openSqliteBackend } from './sqlite/open.ts';
import type { Store } from './store.ts';

export interface OpenOptions {
  readonly warn?: Warn | undefined;
  readonly clock?: Clock | undefined;
  /** For tools that only read. Nothing is created or changed, and a missing store reads as empty. */
  readonly readOnly?: boolean | undefined;
  /**
   * Opens the store beside Handle.Net's files, to fill it. Every other open is refused from now until `finishMigration`.
   * A SQLite store that is already in use is refused with `ALREADY_MIGRATED`.
   */
  readonly migrating?: boolean | undefined;
}

export async function openStore(config: StoreConfig, options: OpenOptions = {}): Promise<Store> {
  const { warn = () => {}, clock = systemClock, migrating = false } = options;
  const readOnly = config.readOnly || options.readOnly === true;
  return loggedStore(await openBackend({ ...config, readOnly }, warn, migrating), config, clock, warn);
}

export async function openBackend(config: StoreConfig, warn: Warn, migrating = false): Promise<Backend> {
  if (config.kind === 'sqlite') return openSqliteBackend(config, { warn, migrating });
  const { openExternalBackend } = await import('./external/backend.ts');
  switch (config.kind) {
    case 'sql':
      return openExternalBackend(await (await import('./sql/source.ts')).openSqlSource(config, warn), config);
    case 'dspace':
      return openExternalBackend((await import('./dspace/source.ts')).openDspaceSource(config, warn), config);
    case 'module':
      return openExternalBackend(await (await import('./module/source.ts')).openModuleSource(config), config);
  }
}

/** Declares that the store now holds all that Handle.Net's files did. It may be open or closed. */
export async function finishMigration(config: StoreConfig): Promise<void> {
  if (config.kind === 'sqlite') await markMigrated(config);
}
