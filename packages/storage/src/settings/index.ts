// The keys of `server_config` that describe the store. Reading them loads no database driver.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Settings, setting } from '@hdl/core';
import type { CommonConfig, StoreConfig } from '../config.ts';
import { readDspaceEndpoints } from '../dspace/settings.ts';
import { readSqlSettings, SQL_BLOCK } from '../sql/settings.ts';

const DAY_MS = 86_400_000;
const DSPACE_REMOTE_CLASS = 'org.dspace.handle.MultiRemoteDSpaceRepositoryHandlePlugin';
const DSPACE_INSIDE_CLASS = 'org.dspace.handle.HandlePlugin';

export const STORE_FILE = 'handles.sqlite';

const COMMON_KEYS = {
  storage_type: setting.choice(
    ['sqlite', 'sql', 'custom', 'bdbje', 'jdb'],
    '`sql`, `custom`, or the built-in store, which `bdbje` and `jdb` mean too.',
  ),
  case_sensitive: setting.yesNo(false, 'Handles that differ only in the case of a to z are different handles.'),
  enable_history: setting.yesNo(
    true,
    'Keep who changed what, and the earlier values. With no, what was kept is cleared.',
  ),
  history_num_days_to_keep: setting.integer(0, 'Days for which history is kept; 0 is for ever.'),
  enable_txn_queue: setting.yesNo(true, 'Serve transactions and dumps to mirrors.', { whenUnclear: false }),
  read_only_txn_queue: setting.yesNo(false, 'Open the store read-only, since no change is made without its log entry.'),
};

const BUILT_IN_KEYS = {
  db_directory: setting.verbatim('Where to look for a Berkeley DB that has not been migrated.', '`bdbje`'),
};

const CUSTOM_KEYS = {
  storage_class: setting.text("With `custom`: the name of DSpace's remote plug-in."),
  storage_module: setting.text('With `custom`: the path of a JavaScript module that stores the handles.'),
  storage_config: setting.foreignBlock('A block that is handed to that module.'),
};

export const STORAGE_KEYS = {
  ...COMMON_KEYS,
  ...BUILT_IN_KEYS,
  ...CUSTOM_KEYS,
  ...SQL_BLOCK,
  ...setting.each(
    ['bdbje_no_sync_on_write', 'file_write_no_sync'],
    setting.ignored('A write is always on disk before it is confirmed.'),
  ),
  ...setting.each(['bdbje_timeout', 'bdbje_dump_on_checkpoint'], setting.ignored('They tune Berkeley DB.')),
  enable_recovery_log: setting.ignored('The store has its own log, and `hdl dbtool` makes and restores backups.'),
};

/** Reads only the keys of the chosen type. What is wrong with them goes to the settings' findings. */
export function readStoreConfig(dirPath: string, settings: Settings): StoreConfig {
  const directory = resolve(dirPath);
  const keys = settings.read(COMMON_KEYS);
  const historyMs = keys.enable_history ? (keys.history_num_days_to_keep || Infinity) * DAY_MS : 0;
  const log = { servesPullers: keys.enable_txn_queue, closed: keys.read_only_txn_queue, historyMs };
  const common = { directory, caseSensitive: keys.case_sensitive, readOnly: log.closed, log };
  if (keys.storage_type === 'custom') return readCustomConfig(common, settings);
  if (keys.storage_type === 'sql') {
    const sql = readSqlSettings(settings);
    return { ...common, ...sql, readOnly: common.readOnly || sql.readOnly, kind: 'sql' };
  }
  if (settings.has('sql_settings')) settings.warn('sql_settings', 'has no effect unless "storage_type" is "sql"');
  const berkeleyFolder = settings.read(BUILT_IN_KEYS).db_directory || 'bdbje';
  return {
    ...common,
    kind: 'sqlite',
    path: join(directory, STORE_FILE),
    handleNetPaths: [resolve(directory, berkeleyFolder), join(directory, 'handles.jdb')],
  };
}

function readCustomConfig(common: CommonConfig, settings: Settings): StoreConfig {
  const { storage_class: javaClass, storage_module, storage_config: moduleSettings } = settings.read(CUSTOM_KEYS);
  const module = storage_module ?? (/\.[cm]?js$/.test(javaClass ?? '') ? javaClass : '');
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
  return { ...common, kind: 'module', path, moduleSettings };
}
