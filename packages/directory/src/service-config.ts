import { MAX_INDEX, prefixHandleOf, type Settings, toBarePrefix, toPrefixHandle, type ValueReference } from '@hdl/core';
import { Cipher } from '@hdl/core/node';
import { placeholderIn } from './placeholders.ts';
import type { AdminLists, ServiceConfig } from './types.ts';

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;

export function readServiceConfig(type: ServiceConfig['type'], settings: Settings): ServiceConfig {
  const config = {
    type,
    admins: readAdminLists(settings),
    serverAdminFullAccess: settings.boolean('server_admin_full_access', false),
    anonymousFullAccess: settings.boolean('anonymous_admin_full_access', false),
    allowPrefixAdmins: settings.boolean('allow_na_admins', true, false),
    allowListing: settings.boolean('allow_list_hdls', true, false),
    autoHomedPrefixes: readAutoHomedPrefixes(settings),
    caseSensitive: settings.boolean('case_sensitive', false),
    maxAuthMs: readMaxAuthMs(settings),
    maxSessionMs: readMaxSessionMs(settings),
    requireSessions: settings.boolean('require_sessions', false),
    sessionCipher: Cipher[settings.choice('encryption_alg', ['aes', 'des', 'desede'], 'aes')],
    allowRecursion: settings.boolean('allow_recursion', false),
    followReferralsForOldClients: settings.boolean('perform_recursion_for_legacy_prefix_referral', true, false),
    statusHandle: settings.boolean('enable_status_handle', true),
    databaseStatusHandle: settings.boolean('bdbje_enable_status_handle', true),
    monitor: settings.boolean('enable_monitor_daemon', false),
  };
  if (config.anonymousFullAccess) {
    settings.warn('anonymous_admin_full_access', 'is on: anyone who can reach the server can change every handle');
  }
  const independent = settings.boolean('independent', needsNoOtherService(config, settings));
  if (independent && type === 'cache') settings.reject('independent', 'cannot be yes on a caching server');
  return { ...config, independent };
}

function needsNoOtherService(config: Omit<ServiceConfig, 'independent'>, settings: Settings): boolean {
  const isLocal = ({ handle }: ValueReference): boolean => config.autoHomedPrefixes.includes(prefixHandleOf(handle));
  return (
    config.type === 'server' &&
    !config.allowPrefixAdmins &&
    !config.allowRecursion &&
    settings.boolean('template_ns_override', false) &&
    Object.values(config.admins).flat().every(isLocal)
  );
}

function readAdminLists(settings: Settings): AdminLists {
  const list = (key: string): ValueReference[] =>
    filledInEntries(settings, key).flatMap((entry) => readAdmin(settings, key, entry) ?? []);
  return {
    server: list('server_admins'),
    homeOnly: list('home_only_admins'),
    backup: list('backup_admins'),
    replication: list('replication_admins'),
    status: list('status_handle_admins'),
  };
}

function readAdmin(settings: Settings, key: string, entry: string): ValueReference | undefined {
  const [, index, handle = entry] = /^(\d+)\s*:\s*(.+)$/.exec(entry) ?? [];
  if (Number(index) > MAX_INDEX || !/^[^/:]+\//.test(handle)) {
    settings.reject(key, `has "${entry}", which is not of the form INDEX:HANDLE. Write it like "300:12345/ADMIN"`);
    return undefined;
  }
  if (index === undefined) {
    settings.warn(key, `has "${entry}" without an index, which admits every key of that handle. Write "300:${entry}"`);
  }
  return { index: Number(index ?? 0), handle };
}

function readAutoHomedPrefixes(settings: Settings): string[] {
  const key = 'auto_homed_prefixes';
  const prefixes = filledInEntries(settings, key).filter((entry) => {
    const isPrefix = /^[^/\s]+$/.test(toBarePrefix(entry));
    if (!isPrefix) settings.reject(key, `has "${entry}", which is not a prefix. Write it like "0.NA/12345"`);
    return isPrefix;
  });
  return [...new Set(prefixes.map(toPrefixHandle))];
}

/**
 * Servers run for years with a placeholder in a list that they never use. So only `server_admins` must be filled in,
 * and not even that where DSpace holds the handles and there is nothing to administer.
 */
function filledInEntries(settings: Settings, key: string): string[] {
  const entries = settings.strings(key).map((entry) => entry.trim());
  const isNeeded = key === 'server_admins' && !settings.string('storage_class')?.includes('RemoteDSpace');
  for (const placeholder of entries.flatMap((entry) => placeholderIn(entry) ?? [])) {
    const complaint = `still holds the placeholder ${placeholder}. Put your prefix there`;
    if (isNeeded) settings.reject(key, complaint);
    else settings.warn(key, `${complaint}; until then the entry is skipped`);
  }
  return entries.filter((entry) => entry !== '' && !placeholderIn(entry));
}

function readMaxAuthMs(settings: Settings): number {
  const time = settings.integer('max_auth_time', 20_000, 1);
  if (time < 1000) settings.warn('max_auth_time', `is ${time} milliseconds. For ${time} seconds write ${time * 1000}`);
  return time;
}

function readMaxSessionMs(settings: Settings): number {
  const time = settings.integer('max_session_time', DAY_MS);
  if (time < MINUTE_MS) {
    const complaint = `is ${time} milliseconds, and counts as the least, ${MINUTE_MS}`;
    settings.warn('max_session_time', `${complaint}. For ${time} seconds write ${time * 1000}`);
  }
  return Math.max(time, MINUTE_MS);
}
