import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Settings } from '@hdl/core';
import { readDctFile } from '@hdl/core/node';

export const DEFAULT_DEADLINE_MS = 10_000;
const MAX_TIMER_MS = 2 ** 31 - 1;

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

/** Reads the client directory's config.dct. A server's own settings win for the keys that concern the network. */
export function readClientSettings(
  directory: string | undefined,
  server: Settings | undefined,
  warn: (message: string) => void,
): ClientSettings {
  const file = join(directory ?? '', 'config.dct');
  const own = new Settings(directory !== undefined && existsSync(file) ? readDctFile(file) : {}, file);
  const from = (key: string): Settings => (server?.has(key) ? server : own);
  const isOn = (key: string, fallback: boolean): boolean => from(key).boolean(key, fallback);
  // As in Java, 0 means no limit.
  const milliseconds = (key: string, fallback: number): number =>
    from(key).integer(key, fallback, 0, MAX_TIMER_MS) || MAX_TIMER_MS;
  const settings = {
    timeoutMs: milliseconds('tcp_timeout', 60_000),
    deadlineMs: milliseconds('resolution_timeout', DEFAULT_DEADLINE_MS),
    udp: !isOn('no_udp_resolution', false),
    ipv6FastFallback: isOn('ipv6_fast_fallback', true),
    keywords: from('site_filter_keywords')
      .strings('site_filter_keywords')
      .flatMap((words) => words.match(/\S+/g) ?? []),
    traces: isOn('trace_resolution', false) || isOn('trace_outgoing_messages', false),
    preferredServiceHandle: (own.string('preferred_global_service_handle') ?? own.string('preferred_root'))?.trim(),
    refreshesRoot: own.boolean('auto_update_root_info', true),
  };
  own.findings.throwIfProblems();
  for (const warning of own.findings.warnings) warn(warning);
  return settings;
}
