import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { DctObject } from '@hdl/core';
import { type SqlSettings, sqlSettingsOfUrl } from './sql/settings.ts';

export interface LogSettings {
  readonly servesPullers: boolean;
  /** No change can be made without its log entry, so this makes the whole store read-only. */
  readonly closed: boolean;
  /** How long history is kept: 0 for not at all, `Infinity` for ever. */
  readonly historyMs: number;
}

export interface CommonConfig {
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
  const log = { servesPullers: true, closed: false, historyMs: Number.POSITIVE_INFINITY };
  const common = { directory: dirname(path), caseSensitive, readOnly: false, log, standsAlone: true };
  if (/^(jdbc:|\w{2,}:\/\/)/i.test(location)) return { ...common, ...sqlSettingsOfUrl(location), kind: 'sql' };
  return { ...common, kind: 'sqlite', path, handleNetPaths: [] };
}

/** Whether Handle.Net's own database is in the server directory. */
export function hasJavaStorage(config: StoreConfig): boolean {
  return config.kind === 'sqlite' && config.handleNetPaths.some((path) => existsSync(path));
}
