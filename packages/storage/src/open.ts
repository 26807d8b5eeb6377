import type { StoreConfig } from './config.ts';
import { loggedStore } from './logged-store.ts';
import { markMigrated, openSqliteBackend } from './sqlite/open.ts';
import type { Store } from './store.ts';

export interface OpenOptions {
  readonly warn?: ((message: string) => void) | undefined;
  /** For tools that only read. Nothing is created or changed, and a missing store reads as empty. */
  readonly readOnly?: boolean | undefined;
  /**
   * Opens the store beside Handle.Net's files, to fill it. Every other open is refused from now until `finishMigration`.
   * A SQLite store that is already in use is refused with `ALREADY_MIGRATED`.
   */
  readonly migrating?: boolean | undefined;
}

export async function openStore(config: StoreConfig, options: OpenOptions = {}): Promise<Store> {
  const { warn = () => {}, migrating = false } = options;
  const readOnly = config.readOnly || options.readOnly === true;
  return loggedStore(await openSqliteBackend({ ...config, readOnly }, { warn, migrating }), config, warn);
}

/** Declares that the store now holds all that Handle.Net's files did. It may be open or closed. */
export async function finishMigration(config: StoreConfig): Promise<void> {
  await markMigrated(config);
}
