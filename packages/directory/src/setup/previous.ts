// A set-up that is run again, say for a new address, must not undo what the operator has configured since.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type DctObject, type DctValue, HdlError, isDctObject, setting, toBarePrefix } from '@hdl/core';
import { readDctFile } from '@hdl/core/node';
import { FileName } from '../file-names.ts';

/** Set-up writes these without asking, so a value that is there already stays. */
const UNASKED = [
  'case_sensitive',
  'server_admin_full_access',
  'max_auth_time',
  'max_session_time',
  'log_save_directory',
];

const hasPlaceholder = (value: DctValue): boolean =>
  typeof value === 'string' && setting.placeholderIn(value) !== undefined;

export function readPreviousConfig(path: string): DctObject | undefined {
  const file = join(path, FileName.config);
  try {
    return existsSync(file) ? readDctFile(file) : undefined;
  } catch (cause) {
    if (!(cause instanceof HdlError)) throw cause;
    throw new HdlError(cause.code, cause.message, { cause, remedy: 'Mend it, or move it away to start afresh.' });
  }
}

export function firstPrefixOf(config: DctObject | undefined): string | undefined {
  const entries = isDctObject(config?.server_config) ? [config.server_config.auto_homed_prefixes ?? []].flat() : [];
  const first = entries.find((entry) => !hasPlaceholder(entry));
  return typeof first === 'string' ? toBarePrefix(first.trim()) : undefined;
}

/** Lays what set-up writes over what was there. Admins and prefixes are added to those that are listed. */
export function mergeConfig(previous: DctObject, fresh: DctObject): DctObject {
  const merged = Object.entries(fresh).map(([key, value]) => [key, mergeValue(key, previous[key], value)]);
  return { ...previous, ...Object.fromEntries(merged) };
}

function mergeValue(key: string, previous: DctValue | undefined, fresh: DctValue): DctValue {
  if (previous === undefined || key === 'interfaces') return fresh;
  if (isDctObject(fresh)) return isDctObject(previous) ? mergeConfig(previous, fresh) : fresh;
  if (!Array.isArray(fresh)) return UNASKED.includes(key) || hasPlaceholder(fresh) ? previous : fresh;
  const entries = [...new Set([previous, fresh].flat())].filter((entry) => !hasPlaceholder(entry));
  return entries.length > 0 ? entries : fresh;
}
