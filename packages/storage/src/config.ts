import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { DctObject, Settings } from '@hdl/core';
import { readDspaceEndpoints } from './dspace/settings.ts';
import { readSqlSettings, type SqlSettings, sqlSettingsOfUrl } from './sql/settings.ts';

const DAY_MS = 86_400_000;
const DSPACE_REMOTE_CLASS = 'org.dspace.handle.MultiRemoteDSpaceRepositoryHandlePlugin';
const DSPACE_INSIDE_CLASS = 'org.dspace.handle.HandlePlugin';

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

export interface SqlConfig extends CommonConfig, SqlSettings {
  readonly kind: 'sql';
}

export interface DspaceConfig extends CommonConfig {
  readonly kind: 'dspace';
  readonly endpoints: readonly string[];
}

export interface ModuleConfig extends CommonConfig {
  readonly kind: 'module';
  readonly path: string;
  readonly moduleSettings: DctObject;
}

export type StoreConfig = SqliteConfig | SqlConfig | DspaceConfig | ModuleConfig;

/** A store outside any server directory: a database's URL, or a SQLite file, which keeps the case rule that it has. */
export function storeConfigAt(location: string, { caseSensitive = false } = {}): StoreConfig {
  const path = resolve(location);
  const log = { servesPullers: true, historyMs: Number.POSITIVE_INFINITY };
  const common = { directory: dirname(path), caseSensitive, readOnly: false, log, standsAlone: true };
  if (/^(jdbc:|\w{2,}:\/\/)/i.test(location)) return { ...common, ...sqlSettingsOfUrl(location), kind: 'sql' };
  return { ...common, kind: 'sqlite', path, handleNetPaths: [] };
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
  const type = settings.choice('storage_type', ['sqlite', 'sql', 'custom', 'bdbje', 'jdb'], 'sqlite');
  if (type === 'custom') return readCustomConfig(common, settings);
  if (type === 'sql') {
    const sql = readSqlSettings(settings);
    return { ...common, ...sql, readOnly: common.readOnly || sql.readOnly, kind: 'sql' };
  }
  if (settings.has('sql_settings')) settings.warn('sql_settings', 'has no effect unless "storage_type" is "sql"');
  const berkeleyFolder = settings.string('db_directory') || 'bdbje';
  return {
    ...common,
    kind: 'sqlite',
    path: join(directory, 'handles.sqlite'),
    handleNetPaths: [resolve(directory, berkeleyFolder), join(directory, 'handles.jdb')],
  };
}

function readCustomConfig(common: CommonConfig, settings: Settings): StoreConfig {
  const javaClass = settings.string('storage_class')?.trim();
  const module = settings.string('storage_module')?.trim() ?? (/\.[cm]?js$/.test(javaClass ?? '') ? javaClass : '');
  if (!module && javaClass === DSPACE_REMOTE_CLASS) {
    return { ...common, readOnly: true, kind: 'dspace', endpoints: readDspaceEndpoints(common.directory, settings) };
  }
  const path = resolve(common.directory, module ?? '');
  if (module) {
    if (!existsSync(path)) settings.reject('storage_module', `names ${path}, which does not exist`);
  } else if (javaClass === DSPACE_INSIDE_CLASS) {
    const advice = `Use "${DSPACE_REMOTE_CLASS}" and name DSpace's address in handle-dspace-plugin.cfg`;
    settings.reject('storage_class', `is ${javaClass}, which runs only inside DSpace's Java. ${advice}`);
  } else if (javaClass) {
    const advice = 'Name a JavaScript module in "storage_module" (see docs/storage.md), or copy its data by a dump';
    settings.reject('storage_class', `is the Java class ${javaClass}, which hdl cannot load. ${advice}`);
  } else {
    settings.reject('storage_type', 'is "custom", so "storage_module" must name a JavaScript module');
  }
  return { ...common, kind: 'module', path, moduleSettings: settings.block('storage_config').raw };
}
