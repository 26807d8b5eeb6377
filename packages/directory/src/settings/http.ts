// The block `http_config` of `server_config`: what holds on every HTTP port.
import { accessSync, constants } from 'node:fs';
import { validateHeaderName, validateHeaderValue } from 'node:http';
import { dirname, resolve } from 'node:path';
import { type Parsed, type Setting, type Settings, setting } from '@hdl/core';
import { type AddressTest, addressRanges, fileError } from '@hdl/core/node';

/** These describe one message, so a fixed value would corrupt replies. */
const FRAMING_HEADERS = /^(content-length|transfer-encoding)$/i;

/** Absent if the list is empty. */
function ranges(help: string): Setting<AddressTest | undefined> {
  return setting.refine(setting.list(help), (texts, entry) => {
    const onBad = (range: string): void =>
      entry.reject(`has "${range}", which is no address or range such as 10.0.0.0/8`);
    return texts.length > 0 ? addressRanges(texts, onBad) : undefined;
  });
}

function headerName(help: string): Setting<string | undefined> {
  return setting.refine(setting.text(help), (name) => name?.toLowerCase());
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

function parseHeaders(table: Settings): [string, string][] {
  return table.names().flatMap((name): [string, string][] => {
    const value = table.readOne(name, setting.verbatim(''));
    if (value === undefined) return [];
    if (isHeader(name, value) && !FRAMING_HEADERS.test(name)) return [[name, value]];
    table.reject(name, 'cannot be sent as an HTTP header: check its name, and keep its value to one line of ASCII');
    return [];
  });
}

const HTTP_KEYS = {
  enable_proxy: setting.yesNo(true, 'Redirect browsers from `/HANDLE`. With no, they are sent to the REST API.'),
  enable_trace: setting.yesNo(true, 'With no, the TRACE method gets 403.'),
  headers: setting.refine(setting.block('A block of headers to add to every response.'), parseHeaders),
  session_timeout_seconds: setting.integer(1800, 'The idle time that ends a REST session.', { least: 1 }),
  robots_txt: setting.text('A file to serve, or `redirect:URL`.', 'allows all, at one request a second'),
  favicon: setting.text('A file to serve, or `redirect:URL`.', 'built in'),
  remote_address_header: headerName("The header in which a reverse proxy gives the client's address."),
  remote_address_internal_proxies: ranges('The CIDR ranges of the proxies that may set that header.'),
  max_request_bytes: setting.integer(2 << 20, 'The largest body of a REST request. A larger one gets 413.', {
    least: 1024,
    most: 256 << 20,
  }),
  enable_metrics: setting.yesNo(false, 'Serve Prometheus metrics at `/api/metrics`.'),
  metrics_addresses: ranges('The CIDR ranges that may read the metrics without signing in.'),
  country_database: setting.refine(
    setting.text("An `.mmdb` file that gives the client's country, for `10320/loc`. It is read once."),
    (name, { file }) => name && resolve(dirname(file), name),
  ),
  country_header: headerName(
    "The header in which a reverse proxy gives the client's country code. It wins over the file.",
  ),
  contact: setting.text('An email address or URL to show on error pages.'),
  enable_root_web_app: setting.ignored('hdl runs no servlets.'),
};

export const HTTP_BLOCK = {
  http_config: setting.block('A block: see below.', {
    title: 'http_config',
    place: 'in "http_config", inside "server_config"',
    keys: HTTP_KEYS,
  }),
};

export type HttpSettings = Parsed<typeof HTTP_KEYS>;

export function readHttpSettings(server: Settings, hasHttpListener: boolean): HttpSettings {
  const block = server.read(HTTP_BLOCK).http_config;
  const keys = block.read(HTTP_KEYS);
  const proxies = '"remote_address_internal_proxies"';
  if (!keys.remote_address_internal_proxies) {
    if (keys.remote_address_header)
      block.warn('remote_address_header', `lets any client make up its address. List your proxies in ${proxies}`);
    if (keys.country_header) block.warn('country_header', `is believed from anyone, as ${proxies} names no front end`);
  }
  if (keys.country_database && hasHttpListener) checkCountryDatabase(keys.country_database, block);
  return keys;
}

function checkCountryDatabase(path: string, block: Settings): void {
  try {
    accessSync(path, constants.R_OK);
  } catch (cause) {
    block.reject('country_database', `must name an .mmdb file. ${fileError('read', path, cause).message}`);
  }
}
