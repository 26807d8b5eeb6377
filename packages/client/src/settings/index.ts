// The keys of the client directory's config.dct.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_TIMER_MS, type Parsed, type Setting, Settings, setting } from '@hdl/core';
import { readDctFile } from '@hdl/core/node';

export const DEFAULT_DEADLINE_MS = 10_000;

/** As in Java, 0 means no limit. */
function timeLimit(fallback: number, help: string): Setting<number> {
  return setting.refine(setting.integer(fallback, help, { most: MAX_TIMER_MS }), (ms) => ms || MAX_TIMER_MS);
}

export const TRACE_KEYS = setting.each(
  ['trace_resolution', 'trace_outgoing_messages'],
  setting.yesNo(false, 'Log the requests sent to other servers.'),
);

/** A server's config.dct may have these at its top level, and then wins. */
export const NETWORK_KEYS = {
  tcp_timeout: timeLimit(60_000, 'Milliseconds for which a request to another server waits over TCP and HTTP.'),
  resolution_timeout: timeLimit(DEFAULT_DEADLINE_MS, 'Milliseconds in which such a request must find an answer.'),
  no_udp_resolution: setting.yesNo(false, 'Such requests use no UDP. A UDP listener is not affected.'),
  ipv6_fast_fallback: setting.yesNo(
    true,
    'In such requests IPv6 and IPv4 addresses take turns. With no, all IPv6 ones come first.',
  ),
  site_filter_keywords: setting.refine(
    setting.list('Such requests use the sites whose attribute of this name has one of these words, if any does.'),
    (entries) => entries.flatMap((words) => words.match(/\S+/g) ?? []),
  ),
  ...TRACE_KEYS,
};

export const ROOT_REFRESH_KEY = {
  auto_update_root_info: setting.yesNo(true, 'Refresh the addresses and keys of the root.'),
};

const ROOT_KEYS = {
  ...ROOT_REFRESH_KEY,
  ...setting.each(
    ['preferred_global_service_handle', 'preferred_root'],
    setting.text('The service handle of the root sites to prefer.'),
  ),
};

export type NetworkOverrides = Partial<Parsed<typeof NETWORK_KEYS>>;

export interface ClientSettings {
  readonly timeoutMs: number;
  readonly deadlineMs: number;
  readonly udp: boolean;
  readonly ipv6FastFallback: boolean;
  readonly keywords: readonly string[];
  readonly traces: boolean;
  readonly preferredServiceHandle: string | undefined;
  readonly refreshesRoot: boolean;
}

export function readClientSettings(
  directory: string | undefined,
  overrides: NetworkOverrides | undefined,
  warn: (message: string) => void,
): ClientSettings {
  const file = join(directory ?? '', 'config.dct');
  const own = new Settings(directory !== undefined && existsSync(file) ? readDctFile(file) : {}, file);
  const keys = { ...own.read({ ...NETWORK_KEYS, ...ROOT_KEYS }), ...overrides };
  own.findings.throwIfProblems();
  for (const warning of own.findings.warnings) warn(warning);
  return {
    timeoutMs: keys.tcp_timeout,
    deadlineMs: keys.resolution_timeout,
    udp: !keys.no_udp_resolution,
    ipv6FastFallback: keys.ipv6_fast_fallback,
    keywords: keys.site_filter_keywords,
    traces: keys.trace_resolution || keys.trace_outgoing_messages,
    preferredServiceHandle: keys.preferred_global_service_handle ?? keys.preferred_root,
    refreshesRoot: keys.auto_update_root_info,
  };
}
