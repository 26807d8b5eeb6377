import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Settings } from '@hdl/core';

const DAY_MS = 86_400_000;

export interface LogSettings {
  readonly servesPullers: boolean;
  /** How long history is kept: 0 for not at all, `Infinity` for ever. */
  readonly historyMs: number;
}

interface CommonConfig {
  /** The server directory, as an absolute path. */
  readonly directory: string;
  readonly caseSensitive: boolean;
  readonly readOnly: boolean;
  readonly log: LogSettings;
  /** Named by a path or URL, and not by a config.dct. */
  readonly standsAlone?: boolean;
}

export interface SqliteConfig extends CommonConfig {
  readonly kind: 'sqlite';
  readonly path: string;
  /** Where Handle.Net would have its handles. */
  readonly handleNetPaths: readonly string[];
}

export type StoreConfig = SqliteConfig;

/** A store outside any server directory, such as a backup. It keeps the case rule that it has, if it exists. */
export function storeConfigAt(location: string, { caseSensitive = false } = {}): StoreConfig {
  const path = resolve(location);
  const log = { servesPullers: true, historyMs: Number.POSITIVE_INFINITY };
  const common = { directory: dirname(path), caseSensitive, readOnly: false, log };
  return { ...common, kind: 'sqlite', path, handleNetPaths: [], standsAlone: true };
}

/** Whether Handle.Net's own database is in the server directory. */
export function hasJavaStorage(config: StoreConfig): boolean {
  return config.kind === 'sqlite' && config.handleNetPaths.some((path) => existsSync(path));
}

/** Reads the storage keys of `server_config`. What is wrong with them goes to the settings' findings. */
export function readStoreConfig(dirPath: string, settings: Settings): StoreConfig {
  const directory = resolve(dirPath);
  const historyDays = settings.integer('history_num_days_to_keep', 0) || Number.POSITIVE_INFINITY;
  const common = {
    directory,
    caseSensitive: settings.boolean('case_sensitive', false),
    // No change can be made without its log entry.
    readOnly: settings.boolean('read_only_txn_queue', false),
    log: {
      servesPullers: settings.boolean('enable_txn_queue', true, false),
      historyMs: settings.boolean('enable_history', true) ? historyDays * DAY_MS : 0,
    },
  };
  settings.choice('storage_type', ['sqlite', 'bdbje', 'jdb'], 'sqlite');
  const berkeleyFolder = settings.string('db_directory') || 'bdbje';
  return {
    ...common,
    kind: 'sqlite',
    path: join(directory, 'handles.sqlite'),
    handleNetPaths: [resolve(directory, berkeleyFolder), join(directory, 'handles.jdb')],
  };
}
