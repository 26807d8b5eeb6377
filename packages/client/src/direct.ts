// Asking a server by its address, with no look-up.

import { existsSync, statSync } from 'node:fs';
import { isIPv4 } from 'node:net';
import { join } from 'node:path';
import { decodeSiteFile, HdlError, type HomeRequest, type Operation, Protocol, type Site, UsageError } from '@hdl/core';
import { readFileAs } from '@hdl/core/node';
import { expectReply } from './errors.ts';
import { askOnce } from './exchange/ask-once.ts';
import { DEFAULT_FLAGS, type ServerResponse, type Trace } from './exchange/call.ts';
import type { Resolver, SendOptions } from './resolver-types.ts';
import { race } from './routing/race.ts';
import { DEFAULT_DEADLINE_MS } from './settings/index.ts';
import type { Endpoint } from './transport/endpoint.ts';

const HOST_AND_PORT = /^(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i;

export interface DirectOptions {
  readonly flags?: number | undefined;
  readonly timeoutMs?: number | undefined;
  /** Whether a datagram that gets no answer is sent again. The default is yes. */
  readonly repeatable?: boolean | undefined;
  readonly trace?: Trace | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** Sends an anonymous read to exactly one interface, and times the round trip. */
export async function askInterface(
  endpoint: Endpoint,
  request: Operation,
  { flags = DEFAULT_FLAGS, timeoutMs = DEFAULT_DEADLINE_MS, ...options }: DirectOptions = {},
): Promise<ServerResponse & { readonly milliseconds: number }> {
  const started = performance.now();
  const answer = await askOnce(endpoint, { request, flags }, { ...options, timeoutMs });
  return { ...answer, milliseconds: performance.now() - started };
}

/** Sends an anonymous read to a port that may be a server's TCP or its HTTP port. */
export function askAddress(
  address: string,
  port: number,
  request: Operation,
  options: DirectOptions = {},
): Promise<ServerResponse> {
  const endpoints = (['TCP', 'HTTP'] as const).map((protocol) => ({ protocol, address, port }));
  return race(endpoints, {
    attempt: (endpoint, signal) => askInterface(endpoint, request, { ...options, signal }),
    deadline: performance.now() + (options.timeoutMs ?? DEFAULT_DEADLINE_MS),
    signals: [options.signal],
  });
}

/** The site record as the server gives it. */
export async function fetchSite(address: string, port: number, options?: DirectOptions): Promise<Site> {
  return expectReply((await askAddress(address, port, { kind: 'getSiteInfo' }, options)).reply, 'site').site;
}

/**
 * The site at an address. Behind NAT or a forwarded port its record names a place that cannot be reached from here,
 * so a site of one server is given the address that has just worked.
 */
export async function siteAt(address: string, port: number, options?: DirectOptions): Promise<Site> {
  const { reply, endpoint } = await askAddress(address, port, { kind: 'getSiteInfo' }, options);
  const { site } = expectReply(reply, 'site');
  const [server, ...others] = site.servers;
  if (!server || others.length > 0) return site;
  const forwarded = !server.interfaces.some((offer) => offer.port === port);
  const interfaces = forwarded
    ? [{ query: true, admin: true, protocol: Protocol[endpoint.protocol], port }]
    : server.interfaces;
  // A site record holds no host names, and cannot spell ::1, except through its domain attribute.
  const attributes = site.attributes.filter(({ name }) => !/^(alt_addr|domain)(\.|$)/.test(name));
  return {
    ...site,
    attributes: [...attributes, { name: 'domain', value: address }],
    servers: [{ ...server, address: isIPv4(address) ? address : '0.0.0.0', interfaces }],
  };
}

/** Takes a server directory, a site file in either form, or HOST:PORT. */
export async function loadSite(place: string, options?: DirectOptions): Promise<Site> {
  if (existsSync(place)) return readFileAs(statSync(place).isDirectory() ? siteFileIn(place) : place, decodeSiteFile);
  const [, ipv6, host = ipv6, port] = HOST_AND_PORT.exec(place) ?? [];
  if (host && Number(port) >= 1 && Number(port) <= 0xffff) return siteAt(host, Number(port), options);
  throw new UsageError(`The site "${place}" is neither a server directory, a site file nor HOST:PORT.`, {
    remedy: 'Name it like ./svr_1, siteinfo.json or 127.0.0.1:2641.',
  });
}

/** Where there are both, a server goes by the binary one. */
function siteFileIn(directory: string): string {
  const file = ['siteinfo.bin', 'siteinfo.json'].map((name) => join(directory, name)).find(existsSync);
  if (file) return file;
  throw new HdlError('FILE', `${directory} is not a server directory: it has no siteinfo.json.`);
}

/** A prefix has to be homed, or unhomed, on every server of a site. The first refusal is thrown. */
export async function homeOnSite(
  resolver: Resolver,
  site: Site,
  request: HomeRequest,
  options: SendOptions,
): Promise<void> {
  if (!site.primary) {
    throw new HdlError('NOT_PRIMARY', 'That site is a mirror, which takes its prefixes from its primary.', {
      remedy: 'Name a server of the primary site.',
    });
  }
  for (const serverPosition of site.servers.keys()) {
    expectReply(await resolver.send(request, { ...options, sites: [site], serverPosition }), 'done');
  }
}
