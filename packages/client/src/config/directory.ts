// The files of the client directory that say where requests go.
import { existsSync } from 'node:fs';
import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import {
  decodeAddress,
  decodeLocalInfo,
  decodeRootInfo,
  decodeSiteFile,
  decodeText,
  encodeAddress,
  type HandleValue,
  isTextFile,
  type LocalSite,
  localInfoFromJson,
  MalformedError,
  parseJson,
  type Site,
  toPrefixHandle,
  valuesFromJson,
} from '@hdl/core';
import { readFileAs } from '@hdl/core/node';
import { SERVICE, sitesIn } from '../lookup/service-values.ts';

/** Sites that are known without a look-up. */
export interface LocalRoutes {
  readonly cachingResolver: readonly Site[] | undefined;
  /** By folded prefix handle. */
  readonly byPrefix: ReadonlyMap<string, readonly Site[]>;
  readonly forAllPrefixes: readonly Site[] | undefined;
}

export function defaultConfigDir(): string {
  return join(homedir(), '.handle');
}

export function readOptional<T>(directory: string, name: string, decode: (file: Buffer) => T): T | undefined {
  const path = join(directory, name);
  return existsSync(path) ? readFileAs(path, decode) : undefined;
}

export function readLocalRoutes(directory: string): LocalRoutes {
  const cachingResolver =
    readOptional(directory, 'resolver_service', decodeService) ??
    readOptional(directory, 'resolver_site', (file) => [decodeSiteFile(file)]);
  const byPrefix = new Map<string, Site[]>();
  const entries =
    readOptional(directory, 'local_info', decodeEntries) ?? readOptional(directory, 'local_info.json', decodeEntries);
  for (const { prefixes, site } of entries ?? []) {
    for (const prefix of prefixes.map((name) => toPrefixHandle(name.trim()))) {
      const sites = byPrefix.get(prefix) ?? [];
      sites.push(site);
      byPrefix.set(prefix, sites);
    }
  }
  const homed = (cachingResolver && readOptional(directory, 'local_nas', decodePrefixes)) ?? [];
  for (const prefix of homed.map(toPrefixHandle)) {
    if (cachingResolver && !byPrefix.has(prefix)) byPrefix.set(prefix, [...cachingResolver]);
  }
  return { cachingResolver, byPrefix, forAllPrefixes: homed.includes('*') ? cachingResolver : undefined };
}

export function readLocalAddresses(directory: string): Map<string, string> {
  return new Map(readOptional(directory, 'local_addresses', (file) => linesOf(file).flatMap(decodeSubstitution)));
}

/** A list of values in the form of `root_info`, or as `hdl convert-values` spells it. */
export function decodeValueFile(file: Buffer): HandleValue[] {
  return isTextFile(file) ? valuesFromJson(parseJson(decodeText(file))) : decodeRootInfo(file);
}

function decodeService(file: Buffer): Site[] {
  const sites = sitesIn(decodeValueFile(file), SERVICE);
  if (sites.length === 0) throw new MalformedError('It holds no HS_SITE value.');
  return sites;
}

function decodeEntries(file: Buffer): LocalSite[] {
  return isTextFile(file) ? localInfoFromJson(parseJson(decodeText(file))) : decodeLocalInfo(file);
}

interface Line {
  readonly number: number;
  readonly text: string;
}

function linesOf(file: Buffer): Line[] {
  const lines = decodeText(file).split('\n');
  return lines.map((text, n) => ({ number: n + 1, text: text.trim() })).filter(({ text }) => text && text[0] !== '#');
}

/** A line that matched nothing would send its prefix's requests to the root, so it is refused. */
function decodePrefixes(file: Buffer): string[] {
  return linesOf(file).map(({ number, text }) => {
    if (/^(0\.NA\/\S+|[^\s/]+)$/i.test(text)) return text;
    throw new MalformedError(`Line ${number} is "${text}", but must be one prefix handle, such as 0.NA/12345, or *.`);
  });
}

function decodeSubstitution({ number, text }: Line): [string, string][] {
  const [listed = '', used = '', ...rest] = text.split(/\s+/);
  const isHost = (name: string): boolean => isIP(name) !== 0 || /^[\w.-]+$/.test(name);
  if (!isHost(listed) || !isHost(used) || rest.length > 0) {
    throw new MalformedError(
      `Line ${number} is "${text}", but must be the address in a site record, then the one to use.`,
    );
  }
  const spellings = isIP(listed) ? [listed.toLowerCase(), decodeAddress(encodeAddress(listed))] : [listed];
  return spellings.map((spelling) => [spelling, used]);
}
