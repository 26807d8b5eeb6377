import { MalformedError } from '../errors.ts';
import { decodeText, isTextFile, parseJson } from '../formats/text.ts';
import { HashOption, Protocol, protocolName, type Site, type SiteInterface, type SiteServer } from '../sites.ts';
import { formatVersion, version } from '../wire/codes.ts';
import { decodeAddress, decodeSite, encodeAddress, type LocalSite } from '../wire/sites.ts';
import {
  asArray,
  asBoolean,
  asInteger,
  asObject,
  asText,
  type Base64Json,
  base64Json,
  type JsonObject,
  type KeyJson,
  keyJson,
  parseHex,
  plainDataFromJson,
} from './fields.ts';

export interface SiteJson {
  readonly version: number;
  readonly protocolVersion: string;
  readonly serialNumber: number;
  readonly primarySite: boolean;
  readonly multiPrimary: boolean;
  readonly hashOption?: number;
  readonly hashFilter?: string;
  readonly attributes: readonly { readonly name: string; readonly value: string }[];
  readonly servers: readonly {
    readonly serverId: number;
    readonly address: string;
    readonly publicKey: KeyJson | Base64Json;
    readonly interfaces: readonly (Omit<SiteInterface, 'protocol'> & { readonly protocol: string | number })[];
  }[];
}

export function siteToJson(site: Site): SiteJson {
  return {
    version: site.formatVersion,
    protocolVersion: formatVersion(site.protocolVersion),
    serialNumber: site.serial,
    primarySite: site.primary,
    multiPrimary: site.multiPrimary,
    ...(site.hashOption !== HashOption.handle && { hashOption: site.hashOption }),
    ...(site.hashFilter.length > 0 && { hashFilter: site.hashFilter.toString() }),
    attributes: site.attributes,
    servers: site.servers.map(({ serverId, address, publicKey, interfaces }) => ({
      serverId,
      address,
      publicKey: keyJson(publicKey) ?? base64Json(publicKey),
      interfaces: interfaces.map(({ query, admin, protocol, port }) => ({
        query,
        admin,
        protocol: protocolName(protocol) ?? protocol,
        port,
      })),
    })),
  };
}

export function siteFromJson(json: unknown): Site {
  const site = fieldsOf(json, 'A site');
  const [, major, minor] =
    /^(\d{1,2})\.(\d{1,2})$/.exec(asText(site.protocolversion ?? '2.11', '"protocolVersion"')) ?? [];
  if (!major) throw new MalformedError('"protocolVersion" must look like "2.11".');
  return {
    formatVersion: asInteger(site.version ?? 1, '"version"', 0, 0xffff),
    protocolVersion: version(Number(major), Number(minor)),
    serial: asInteger(site.serialnumber ?? 0, '"serialNumber"', 0, 0xffff),
    primary: asBoolean(site.primarysite, '"primarySite"'),
    multiPrimary: asBoolean(site.multiprimary, '"multiPrimary"'),
    hashOption: asInteger(site.hashoption ?? HashOption.handle, '"hashOption"', 0, 0xff),
    hashFilter: plainDataFromJson(site.hashfilter ?? ''),
    attributes: attributesFromJson(site.attributes ?? site.attributelist ?? []),
    servers: asArray(site.servers ?? site.serverlist, '"servers"').map(serverFromJson),
  };
}

export function localInfoToJson(entries: readonly LocalSite[]): { nas: readonly string[]; site: SiteJson }[] {
  return entries.map(({ prefixes, site }) => ({ nas: prefixes, site: siteToJson(site) }));
}

export function localInfoFromJson(json: unknown): LocalSite[] {
  return asArray(json, 'Local site information').map((item) => {
    const entry = fieldsOf(item, 'An entry');
    return {
      prefixes: asArray(entry.nas, '"nas"').map((name) => asText(name, 'A prefix')),
      site: siteFromJson(entry.site),
    };
  });
}

/** Old files capitalise their names. */
function fieldsOf(json: unknown, what: string): JsonObject {
  return Object.fromEntries(Object.entries(asObject(json, what)).map(([name, value]) => [name.toLowerCase(), value]));
}

function attributesFromJson(json: unknown): Site['attributes'] {
  const pairs = Array.isArray(json)
    ? json.map((item) => fieldsOf(item, 'An attribute'))
    : Object.entries(asObject(json, '"attributes"')).flatMap(([name, all]) =>
        [all].flat().map((value) => ({ name, value })),
      );
  return pairs.map(({ name, value }) => ({
    name: asText(name, 'An attribute name'),
    value: asText(value, 'An attribute value'),
  }));
}

function serverFromJson(json: unknown): SiteServer {
  const server = fieldsOf(json, 'A server');
  const key = server.publickey ?? '';
  const isBareHex = typeof key === 'string' && /^0000[0-9a-f]+$/i.test(key);
  return {
    serverId: asInteger(server.serverid ?? 0, '"serverId"', 0, 0xffffffff),
    address: decodeAddress(encodeAddress(asText(server.address, '"address"').trim())),
    publicKey: isBareHex ? parseHex(key) : plainDataFromJson(key),
    interfaces: asArray(server.interfaces ?? server.interfacelist ?? [], '"interfaces"').map(interfaceFromJson),
  };
}

function interfaceFromJson(json: unknown): SiteInterface {
  const { query, admin, protocol, port } = fieldsOf(json, 'An interface');
  const named = Object.entries(Protocol).find(([name]) => name === asText(protocol, '"protocol"').toUpperCase());
  return {
    query: asBoolean(query, '"query"'),
    admin: asBoolean(admin, '"admin"'),
    protocol: named?.[1] ?? asInteger(protocol, '"protocol", if it is not UDP, TCP, HTTP or HTTPS,', 0, 0xff),
    port: asInteger(port, '"port"', 0, 0xffffffff),
  };
}

/** A site record in JSON or binary form, told apart by content. */
export function decodeSiteFile(file: Buffer): Site {
  return isTextFile(file) ? siteFromJson(parseJson(decodeText(file))) : decodeSite(file);
}
