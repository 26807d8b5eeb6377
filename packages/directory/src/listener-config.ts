import { isIP } from 'node:net';
import { isDctObject, Protocol, Settings, type SiteServer } from '@hdl/core';
import type { ListenerConfig } from './types.ts';

type Kind = ListenerConfig['kind'];

export const PROTOCOLS_OF_KIND: Readonly<Record<Kind, readonly number[]>> = {
  udp: [Protocol.UDP],
  tcp: [Protocol.TCP],
  http: [Protocol.HTTP, Protocol.HTTPS],
};
const KINDS = Object.keys(PROTOCOLS_OF_KIND) as Kind[];
const HOST_NAME = /^[\w-]+(\.[\w-]+)*\.?$/;

interface Declared {
  readonly name: string;
  readonly kind: Kind;
  readonly settings: Settings;
}

export function readListeners(config: Settings, server: SiteServer | undefined): ListenerConfig[] {
  const container = config.block('servlet_container_config');
  const declared = [...namedInterfaces(config), ...extraHttpListeners(container)];
  const logs = (settings: Settings): boolean => settings.boolean('log_accesses', false);
  const httpLogs = logs(container) || declared.some(({ kind, settings }) => kind === 'http' && logs(settings));
  return declared.map((listener) => {
    const { kind, settings } = listener;
    const port = settings.integer('bind_port', 0, 0, 0xffff);
    const logAccesses = kind === 'http' ? httpLogs : logs(settings);
    return { ...listener, address: readAddress(settings), port, logAccesses, offers: offersOf(server, kind, port) };
  });
}

function namedInterfaces(config: Settings): Declared[] {
  const names = [...new Set(config.strings('interfaces').map((name) => name.trim()))];
  const isDns = (name: string): boolean => /^dns_(udp|tcp)/.test(name);
  for (const name of names.filter(isDns)) {
    config.warn('interfaces', `has "${name}", which is left out: hdl has no DNS gateway`);
  }
  if (names.every(isDns)) {
    config.reject('interfaces', 'must name at least one listener, as in ( "hdl_udp" "hdl_tcp" "hdl_http" )');
  }
  return names.filter((name) => !isDns(name)).flatMap((name) => namedInterface(config, name) ?? []);
}

function namedInterface(config: Settings, name: string): Declared | undefined {
  const kind = KINDS.find((candidate) => name.startsWith(`hdl_${candidate}`));
  const key = `${name}_config`;
  if (!kind) {
    config.reject('interfaces', `has "${name}", but a name must start with hdl_udp, hdl_tcp or hdl_http`);
    return undefined;
  }
  if (!config.has(key)) {
    config.reject('interfaces', `has "${name}", but there is no "${key}". Add that block, or remove the name`);
    return undefined;
  }
  const settings = config.block(key);
  if (!settings.has('bind_port')) {
    if (kind === 'http') config.warn(key, 'has no "bind_port", so any free port is taken. The usual one is 8000');
    else config.reject(key, 'has no "bind_port". The usual one is 2641');
  }
  return { name, kind, settings };
}

function extraHttpListeners(container: Settings): Declared[] {
  const named = ['http', 'https']
    .filter((scheme) => container.has(`${scheme}_config`))
    .map((scheme) => ({ name: `hdl_${scheme}_extra`, settings: container.block(`${scheme}_config`) }));
  const connectors = [container.raw.connectors ?? []].flat();
  if (!connectors.every(isDctObject)) container.reject('connectors', 'must be a list of blocks in { }');
  const numbered = connectors.filter(isDctObject).map((block, n) => ({
    name: `hdl_http_connector${n + 1}`,
    settings: new Settings(block, container.file, container.findings),
  }));
  return [...named, ...numbered].map((listener) => ({ ...listener, kind: 'http' }));
}

function readAddress(settings: Settings): string | undefined {
  const address = settings
    .string('bind_address')
    ?.trim()
    .replace(/^\[(.*)\]$/, '$1');
  if (!address) return undefined;
  if (!isIP(address) && (!HOST_NAME.test(address) || /^[\d.]+$/.test(address))) {
    const remedy = 'Give one of this machine, or 0.0.0.0 for all of them';
    settings.reject('bind_address', `is "${address}", which is no IP address or host name. ${remedy}`);
  }
  return address;
}

function offersOf(server: SiteServer | undefined, kind: Kind, port: number): ListenerConfig['offers'] {
  const entries = server?.interfaces.filter(
    (entry) => entry.port === port && PROTOCOLS_OF_KIND[kind].includes(entry.protocol),
  );
  if (!entries?.length) return { query: true, admin: true };
  return { query: entries.some(({ query }) => query), admin: entries.some(({ admin }) => admin) };
}
