import { resolve } from 'node:path';
import { type Settings, setting } from '@hdl/core';

const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];

const LOG_KEYS = {
  log_save_directory: setting.text('The folder of the logs, relative to the server directory.', '`logs`'),
  log_save_interval: setting.choice(
    ['never', 'daily', 'weekly', 'monthly'],
    'When to start new files: `never`, `daily`, `weekly` or `monthly`.',
  ),
  log_save_weekday: setting.refine(setting.text('The day on which a week starts.', 'Sunday'), (name, entry) => {
    const weekday = WEEKDAYS.indexOf(name?.toLowerCase() ?? 'sunday');
    if (weekday < 0) entry.warn('is not the English name of a day; it counts as Sunday');
    return Math.max(0, weekday);
  }),
  log_save_time: setting.ignored('Files change at local midnight, as in Handle.Net.'),
  log_redirect_stderr: setting.ignored('hdl writes its errors to error.log itself, and leaves standard error alone.'),
};

export const LOG_BLOCK = {
  log_save_config: setting.block('A block: see below.', {
    title: 'log_save_config',
    place: 'in "log_save_config"',
    keys: LOG_KEYS,
  }),
};

export interface LogConfig {
  /** An absolute path. */
  readonly folder: string;
  readonly interval: 'never' | 'daily' | 'weekly' | 'monthly';
  /** 0 is Sunday. */
  readonly weekday: number;
}

export function readLogConfig(path: string, top: Settings): LogConfig {
  const keys = top.read(LOG_BLOCK).log_save_config.read(LOG_KEYS);
  return {
    folder: resolve(path, keys.log_save_directory ?? 'logs'),
    interval: keys.log_save_interval,
    weekday: keys.log_save_weekday,
  };
}
