// The listeners that config.dct names, and the keys of their blocks.
import { isIP } from 'node:net';
import { type Entry, type KeyTable, type Parsed, Protocol, type Settings, type SiteServer, setting } from '@hdl/core';

export const PROTOCOLS_OF_KIND: Readonly<Record<Kind, readonly number[]>> = {
  udp: [Protocol.UDP],
  tcp: [Protocol.TCP],
  http: [Protocol.HTTP, Protocol.HTTPS],
};
const KINDS = Object.keys(PROTOCOLS_OF_KIND) as Kind[];
const HOST_NAME = /^[\w-]+(\.[\w-]+)*\.?$/;

function parseBindAddress(text: string | undefined, entry: Entry): string | undefined {
  const address = text?.replace(/^\[(.*)\]$/, '$1');
  if (!address) return undefined;
  if (!isIP(address) && (!HOST_NAME.test(address) || /^[\d.]+$/.test(address))) {
    const remedy = 'Give one of this machine, or 0.0.0.0 for all of them';
    entry.reject(`is "${address}", which is no IP address or host name. ${remedy}`);
  }
  return address;
}

const COMMON_KEYS = {
  bind_address: setting.refine(
    setting.text('An IP address or host name of this machine.', 'every address'),
    parseBindAddress,
  ),
  bind_port: setting.integer(0, 'HTTP and HTTPS share one port, which is any free one if this is left out.', {
    most: 0xffff,
    shownDefault: 'required',
  }),
  log_accesses: setting.yesNo(false, 'Write access.log. If one HTTP listener does, all do.'),
};

const TCP_KEYS = {
  backlog: setting.integer(0, 'TCP: how many connections may wait to be accepted.', {
    least: -1,
    shownDefault: "the system's",
  }),
  max_idle_time: setting.integer(300_000, 'TCP: milliseconds after which a silent connection is closed; 0 is never.'),
};

const PAGE_KEYS = setting.each(
  ['query_page', 'response_page', 'error_page'],
  setting.text("HTTP: a file that replaces one of the web proxy's pages.", 'built in'),
);
const VIRTUAL_HOST_KEYS = { hostname: setting.text('The host name that gets these pages.', 'required'), ...PAGE_KEYS };

const HTTP_KEYS = {
  https: setting.yesNoOr('no', 'HTTP: speak only TLS. Yes for a listener with `https` in its name.'),
  http_only: setting.yesNo(false, 'HTTP: speak no TLS.'),
  https_client_auth: setting.refine(
    setting.choice(
      ['renegotiate', 'want', 'need', 'true', 'false'],
      'HTTP: client certificates: `want`, `need` (or `true`) or `false`. With `renegotiate` one counts once the client says so, and browsers show no chooser.',
    ),
    (mode) => (mode === 'true' ? 'need' : mode),
  ),
  enable_trace: setting.yesNoOr('as in `http_config`', 'HTTP: with no, the TRACE method gets 403.'),
  redirect_port: setting.integer(0, 'HTTP: the HTTPS port to which `/admin/` sends a plain request.', {
    most: 0xffff,
    shownDefault: 'the same port',
  }),
  ...PAGE_KEYS,
  virtual_hosts: setting.refine(
    setting.blocks('HTTP: a block, or a list of blocks, with the pages of one host name each.', {
      title: 'virtual_hosts',
      place: 'in "virtual_hosts"',
      keys: VIRTUAL_HOST_KEYS,
    }),
    (blocks, entry) =>
      blocks.flatMap((block) => {
        const { hostname, ...pages } = block.read(VIRTUAL_HOST_KEYS);
        if (!hostname) entry.warn('has a block without "hostname", which is ignored');
        return hostname ? { hostname, ...pages } : [];
      }),
  ),
};

export const LISTENER_TABLE: KeyTable = {
  title: 'Listeners',
  place: 'in a listener\'s block, such as "hdl_tcp_config"',
  keys: {
    ...COMMON_KEYS,
    ...TCP_KEYS,
    ...HTTP_KEYS,
    ...setting.each(
      ['num_threads', 'max_handlers', 'thread_life', 'track_threads'],
      setting.ignored('hdl has no pool of threads.'),
    ),
    https_default_self_signed_cert: setting.ignored('The certificate is always `serverCertificate.pem`.'),
    https_keystore_file: setting.unsupported(
      'Java key stores are not read. Export the chain to `serverCertificate.pem` and its key to `serverCertificatePrivateKey.bin`.',
    ),
    ...setting.each(
      ['https_keystore_password', 'https_key_password', 'https_alias'],
      setting.ignored('Java key stores are not read.'),
    ),
  },
};

const CONTAINER_KEYS = {
  http_config: setting.block('The block of one more HTTP listener.', LISTENER_TABLE),
  https_config: setting.block('The block of one more listener that speaks only TLS.', LISTENER_TABLE),
  connectors: setting.blocks('A list of further HTTP listener blocks.', LISTENER_TABLE),
  log_accesses: setting.yesNo(false, 'Every HTTP listener writes access.log.'),
  enable_trace: setting.ignored('Set it in `http_config` of `server_config`.'),
  enable_root_web_app: setting.ignored('hdl runs no servlets.'),
};

/** Any name that starts like one of the three usual ones has such a block. */
export const NAMED_LISTENER = setting.block('One block for each of those names.', LISTENER_TABLE);

export const INTERFACE_KEYS = {
  interfaces: setting.list('The names of the listeners.', 'required'),
  servlet_container_config: setting.block('A block of further HTTP listeners.', {
    title: 'servlet_container_config',
    place: 'in "servlet_container_config"',
    keys: CONTAINER_KEYS,
  }),
};

interface Binding {
  /** Such as `hdl_tcp4`. */
  readonly name: string;
  /** Absent: every address. */
  readonly address: string | undefined;
  readonly port: number;
  readonly logAccesses: boolean;
  /** From this server's entry in the site record with the same protocol and port; both if there is none. */
  readonly offers: { readonly query: boolean; readonly admin: boolean };
}

export type PageFiles = Parsed<typeof PAGE_KEYS>;
export type UdpListenerConfig = Binding & { readonly kind: 'udp' };
export type TcpListenerConfig = Binding & { readonly kind: 'tcp'; readonly settings: Parsed<typeof TCP_KEYS> };
export type HttpListenerConfig = Binding & { readonly kind: 'http'; readonly settings: Parsed<typeof HTTP_KEYS> };
export type ListenerConfig = UdpListenerConfig | TcpListenerConfig | HttpListenerConfig;

type Kind = ListenerConfig['kind'];

interface Declared {
  readonly name: string;
  readonly kind: Kind;
  readonly block: Settings;
}

export function readListeners(top: Settings, server: SiteServer | undefined): ListenerConfig[] {
  const { interfaces, servlet_container_config: container } = top.read(INTERFACE_KEYS);
  const extra = container.read(CONTAINER_KEYS);
  const declared: Declared[] = [
    ...namedInterfaces(top, [...new Set(interfaces)]),
    ...(['http', 'https'] as const)
      .filter((scheme) => container.has(`${scheme}_config`))
      .map((scheme) => ({ name: `hdl_${scheme}_extra`, kind: 'http' as const, block: extra[`${scheme}_config`] })),
    ...extra.connectors.map((block, n) => ({ name: `hdl_http_connector${n + 1}`, kind: 'http' as const, block })),
  ];
  const listeners = declared.map((listener) => readListener(listener, server));
  const httpLogs = extra.log_accesses || listeners.some(({ kind, logAccesses }) => kind === 'http' && logAccesses);
  return listeners.map((listener) => (listener.kind === 'http' ? { ...listener, logAccesses: httpLogs } : listener));
}

function readListener({ name, kind, block }: Declared, server: SiteServer | undefined): ListenerConfig {
  const { bind_address: address, bind_port: port, log_accesses: logAccesses } = block.read(COMMON_KEYS);
  const binding = { name, address, port, logAccesses, offers: offersOf(server, kind, port) };
  if (kind === 'udp') return { ...binding, kind };
  if (kind === 'tcp') return { ...binding, kind, settings: block.read(TCP_KEYS) };
  const keys = block.read(HTTP_KEYS);
  const https = keys.https ?? name.includes('https');
  if (https && keys.http_only) block.reject('http_only', 'is yes on a listener that is set to speak only HTTPS');
  return { ...binding, kind, settings: { ...keys, https } };
}

function namedInterfaces(top: Settings, names: readonly string[]): Declared[] {
  const isDns = (name: string): boolean => /^dns_(udp|tcp)/.test(name);
  for (const name of names.filter(isDns)) {
    top.warn('interfaces', `has "${name}", which is left out: hdl has no DNS gateway`);
  }
  if (names.every(isDns)) {
    top.reject('interfaces', 'must name at least one listener, as in ( "hdl_udp" "hdl_tcp" "hdl_http" )');
  }
  return names.filter((name) => !isDns(name)).flatMap((name) => namedInterface(top, name) ?? []);
}

function namedInterface(top: Settings, name: string): Declared | undefined {
  const kind = KINDS.find((candidate) => name.startsWith(`hdl_${candidate}`));
  const key = `${name}_config`;
  if (!kind) {
    top.reject('interfaces', `has "${name}", but a name must start with hdl_udp, hdl_tcp or hdl_http`);
    return undefined;
  }
  if (!top.has(key)) {
    top.reject('interfaces', `has "${name}", but there is no "${key}". Add that block, or remove the name`);
    return undefined;
  }
  const block = top.readOne(key, NAMED_LISTENER);
  if (!block.has('bind_port')) {
    if (kind === 'http') top.warn(key, 'has no "bind_port", so any free port is taken. The usual one is 8000');
    else top.reject(key, 'has no "bind_port". The usual one is 2641');
  }
  return { name, kind, block };
}

function offersOf(server: SiteServer | undefined, kind: Kind, port: number): Binding['offers'] {
  const entries = server?.interfaces.filter(
    (entry) => entry.port === port && PROTOCOLS_OF_KIND[kind].includes(entry.protocol),
  );
  if (!entries?.length) return { query: true, admin: true };
  return { query: entries.some(({ query }) => query), admin: entries.some(({ admin }) => admin) };
}
