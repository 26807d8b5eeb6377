import { MalformedError } from '@hdl/core';

export type Dialect = 'postgresql' | 'mysql';
export type TlsMode = 'disable' | 'prefer' | 'require' | 'verify-ca' | 'verify-full';

export interface Host {
  readonly host: string;
  readonly port: number;
}

export interface DatabaseUrl {
  readonly dialect: Dialect;
  readonly hosts: readonly Host[];
  /** Whether new connections go to any of the hosts, and not to the first that answers. */
  readonly balancesLoad: boolean;
  readonly database: string;
  readonly tls: TlsMode;
  /** By their names in lower case. */
  readonly options: ReadonlyMap<string, string>;
}

const DIALECTS: Readonly<Record<string, Dialect>> = { postgresql: 'postgresql', mysql: 'mysql', mariadb: 'mysql' };
const DEFAULT_PORTS = { postgresql: 5432, mysql: 3306 };
const TLS_MODES: Readonly<Record<string, TlsMode>> = {
  disable: 'disable',
  disabled: 'disable',
  allow: 'prefer',
  prefer: 'prefer',
  preferred: 'prefer',
  require: 'require',
  required: 'require',
  trust: 'require',
  'verify-ca': 'verify-ca',
  'verify-full': 'verify-full',
  'verify-identity': 'verify-full',
};
const KEY_STORE_OPTIONS = ['trustcertificatekeystoreurl', 'clientcertificatekeystoreurl', 'truststore', 'keystore'];
const FORM =
  /^(jdbc:)?(\w+):(?:(loadbalance|failover|sequential|replication|aurora):)?(?:\/\/([^/?]*)\/?)?([^?]*)(?:\?(.*))?$/is;

/** Takes a JDBC URL, or one without `jdbc:`. A complaint completes "The URL ...", and never repeats a password. */
export function parseDatabaseUrl(url: string): DatabaseUrl {
  const [, jdbc, name = '', mode = '', authority = '', database = '', search = ''] = FORM.exec(url.trim()) ?? [];
  const scheme = !jdbc && name === 'postgres' ? 'postgresql' : name.toLowerCase();
  const dialect = Object.hasOwn(DIALECTS, scheme) ? DIALECTS[scheme] : undefined;
  if (!dialect) throw new MalformedError(describeUnknownScheme(scheme));

  const options = parseOptions(search);
  const at = authority.lastIndexOf('@');
  if (at >= 0) {
    const [user = '', ...password] = authority.slice(0, at).split(':');
    options.set('user', decode(user));
    if (password.length > 0) options.set('password', decode(password.join(':')));
  }
  const keyStore = KEY_STORE_OPTIONS.find((option) => options.has(option));
  if (keyStore) {
    const advice = 'Export its certificates as PEM files and name them with sslrootcert, sslcert and sslkey';
    throw new MalformedError(`names a Java key store (${keyStore}), which hdl cannot read. ${advice}`);
  }
  const hosts = authority.slice(at + 1).split(',');
  return {
    dialect,
    hosts: hosts.map((host) => parseHost(host.trim(), DEFAULT_PORTS[dialect])),
    balancesLoad: mode.toLowerCase() === 'loadbalance' || isOn(options, 'loadbalancehosts'),
    database: decode(database),
    tls: tlsModeOf(scheme, options),
    options,
  };
}

function describeUnknownScheme(scheme: string): string {
  if (scheme === '') return 'is not of the form jdbc:postgresql://HOST/DATABASE or jdbc:mysql://HOST/DATABASE';
  if (/^(postg|pg|psql)/.test(scheme)) return `starts with jdbc:${scheme}:. Did you mean jdbc:postgresql:?`;
  const advice = 'For another database, write a storage module (see docs/storage.md)';
  return `names the database "${scheme}", but only PostgreSQL, MySQL and MariaDB are built in. ${advice}`;
}

/** Drivers differ on whether a URL is percent-encoded, so what cannot be decoded is taken as it is. */
function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function parseOptions(search: string): Map<string, string> {
  const options = new Map<string, string>();
  for (const pair of search.split(/&(?:amp;)?/).filter(Boolean)) {
    const [key = '', ...value] = pair.split('=');
    options.set(key.toLowerCase(), decode(value.join('=')));
  }
  return options;
}

function parseHost(text: string, defaultPort: number): Host {
  const named = (key: string): string | undefined => new RegExp(`\\(${key}=([^)]*)\\)`, 'i').exec(text)?.[1];
  const match = /^(?:\[([\da-f:.]+)\]|([\w.-]*))(?::(\d+))?$/i.exec(text);
  const host = match ? (match[1] ?? (match[2] || 'localhost')) : named('host');
  const port = Number((match ? match[3] : named('port')) ?? defaultPort);
  if (host && port >= 1 && port <= 65535) return { host, port };
  throw new MalformedError('has a host that is not of the form NAME, NAME:PORT or [IPV6]:PORT');
}

function isOn(options: ReadonlyMap<string, string>, key: string): boolean {
  return /^(|true|yes|1)$/i.test(options.get(key) ?? 'no');
}

/** Each JDBC driver's own rules, never weaker than the URL asks. */
function tlsModeOf(scheme: string, options: ReadonlyMap<string, string>): TlsMode {
  const named = options.get('sslmode')?.toLowerCase().replace('_', '-');
  if (named !== undefined) {
    if (Object.hasOwn(TLS_MODES, named)) return TLS_MODES[named] as TlsMode;
    throw new MalformedError(`has the sslmode "${named}". Use disable, prefer, require, verify-ca or verify-full`);
  }
  if (scheme === 'postgresql') {
    if (!isOn(options, 'ssl')) return 'prefer';
    return options.get('sslfactory')?.endsWith('.NonValidatingFactory') ? 'require' : 'verify-full';
  }
  const asked = isOn(options, 'usessl') || isOn(options, 'requiressl');
  if (!asked && (options.has('usessl') || scheme === 'mariadb')) return 'disable';
  if (scheme === 'mysql') return isOn(options, 'verifyservercertificate') ? 'verify-ca' : asked ? 'require' : 'prefer';
  if (isOn(options, 'trustservercertificate')) return 'require';
  return isOn(options, 'disablesslhostnameverification') ? 'verify-ca' : 'verify-full';
}
