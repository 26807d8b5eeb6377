import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { HdlError, Settings } from '@hdl/core';
import { readDctFile } from '@hdl/core/node';
import { FileName } from './file-names.ts';
import { readListeners } from './listener-config.ts';
import { readServiceConfig } from './service-config.ts';
import { checkKeys } from './settings/check.ts';
import { readOwnSite } from './site-record.ts';
import type { LogConfig, ServerDirectory } from './types.ts';

const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];

/**
 * Reads config.dct and the site record. Problems are noted in the result's `findings`. It throws, naming every problem
 * found so far, only if the files cannot be read or do not say which server this is.
 */
export function readServerDirectory(given: string): ServerDirectory {
  const path = resolve(basename(given) === FileName.config ? dirname(given) : given);
  const settings = readConfig(path);
  const type = settings.choice('server_type', ['server', 'cache'], 'server');
  const blockName = `${type}_config`;
  if (!settings.has(blockName)) settings.reject(blockName, 'is missing. Add the block, with "this_server_id" in it');
  const serverSettings = settings.block(blockName);

  const own = readOwnSite(path, serverSettings);
  const service = readServiceConfig(type, serverSettings);
  const listeners = readListeners(settings, own?.server);
  const logs = readLogConfig(path, settings.block('log_save_config'));
  checkKeys(settings);
  const { findings } = settings;
  if (own) return { path, settings, serverSettings, findings, ...own, service, listeners, logs };
  // A misspelt key may be the cause, and the caller gets no findings to show.
  const { code, message } = findings.asError();
  throw new HdlError(code, [message, ...findings.warnings.map((warning) => `Warning: ${warning}`)].join('\n'));
}

function readConfig(path: string): Settings {
  const file = join(path, FileName.config);
  if (!existsSync(file) && !existsSync(`${file}.safe`)) {
    const problem = existsSync(path) ? `it has no ${FileName.config}` : 'there is no such folder';
    throw new HdlError('NO_SERVER_DIRECTORY', `${path} is not a server directory: ${problem}.`, {
      remedy: 'Name the directory of your server, or make one with: hdl setup-server DIR',
    });
  }
  const settings = new Settings(readDctFile(file), file);
  if (existsSync(`${file}.safe`)) {
    settings.findings.warnings.push(`${file}.safe is read in place of ${FileName.config}. Delete it if it is stale.`);
  }
  return settings;
}

function readLogConfig(path: string, settings: Settings): LogConfig {
  const weekday = WEEKDAYS.indexOf(settings.string('log_save_weekday')?.trim().toLowerCase() ?? 'sunday');
  if (weekday < 0) settings.warn('log_save_weekday', 'is not the English name of a day; it counts as Sunday');
  return {
    folder: resolve(path, settings.string('log_save_directory')?.trim() || 'logs'),
    interval: settings.choice('log_save_interval', ['never', 'daily', 'weekly', 'monthly'], 'never'),
    weekday: Math.max(0, weekday),
  };
}
