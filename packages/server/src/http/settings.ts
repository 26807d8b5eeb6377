import { validateHeaderName, validateHeaderValue } from 'node:http';
import type { Settings } from '@hdl/core';
import type { AddressTest } from '@hdl/core/node';
import type { ListenerConfig, ServerDirectory } from '@hdl/directory';
import { type ClientFinder, clientFinder, readRanges } from './client-address.ts';

/** `renegotiate` is Handle.Net's name for: a certificate counts once the client says so. */
export type ClientAuth = 'renegotiate' | 'want' | 'need' | 'false';

/** What holds on every HTTP port. */
export interface HttpSettings {
  readonly block: Settings;
  readonly clientOf: ClientFinder;
  readonly headers: readonly (readonly [string, string])[];
  readonly proxyEnabled: boolean;
  readonly sessionIdleMs: number;
  readonly maxBodyBytes: number;
  readonly metricsEnabled: boolean;
  /** Without signing in. */
  readonly mayReadMetrics: AddressTest;
}

export interface PortSettings {
  readonly speaksPlain: boolean;
  readonly speaksTls: boolean;
  readonly clientAuth: ClientAuth;
  readonly traceForbidden: boolean;
}

/** These describe one message, so a fixed value would corrupt replies. */
const FRAMING_HEADERS = /^(content-length|transfer-encoding)$/i;

export function readHttpSettings(directory: ServerDirectory): HttpSettings {
  const block = directory.serverSettings.block('http_config');
  return {
    block,
    clientOf: clientFinder(block),
    headers: readHeaders(block.block('headers')),
    proxyEnabled: block.boolean('enable_proxy', true),
    sessionIdleMs: block.integer('session_timeout_seconds', 1800, 1) * 1000,
    maxBodyBytes: block.integer('max_request_bytes', 2 << 20, 1024, 256 << 20),
    metricsEnabled: block.boolean('enable_metrics', false),
    mayReadMetrics: readRanges(block, 'metrics_addresses'),
  };
}

export function readPortSettings({ name, settings }: ListenerConfig, shared: HttpSettings): PortSettings {
  const tlsOnly = settings.boolean('https', name.includes('https'));
  const plainOnly = settings.boolean('http_only', false);
  if (tlsOnly && plainOnly) settings.reject('http_only', 'is yes on a listener that is set to speak only HTTPS');
  const choices = ['renegotiate', 'want', 'need', 'true', 'false'] as const;
  const clientAuth = settings.choice('https_client_auth', choices, 'renegotiate');
  return {
    speaksPlain: !tlsOnly,
    speaksTls: !plainOnly,
    clientAuth: clientAuth === 'true' ? 'need' : clientAuth,
    traceForbidden: !settings.boolean('enable_trace', shared.block.boolean('enable_trace', true)),
  };
}

function readHeaders(table: Settings): [string, string][] {
  return Object.keys(table.raw).flatMap((name): [string, string][] => {
    const value = table.string(name);
    if (value === undefined) return [];
    if (isHeader(name, value) && !FRAMING_HEADERS.test(name)) return [[name, value]];
    table.reject(name, 'cannot be sent as an HTTP header: check its name, and keep its value to one line of ASCII');
    return [];
  });
}

function isHeader(name: string, value: string): boolean {
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    return true;
  } catch {
    return false;
  }
}
