import { MalformedError } from '../errors.ts';
import { formatIPv6, isIPv4, isIPv6 } from '../formats/ip-addresses.ts';
import type { Site, SiteInterface, SiteServer } from '../sites.ts';
import type { HandleValue } from '../values.ts';
import { WireReader, WireWriter } from './bytes.ts';
import { encodeValues, readValue } from './values.ts';

const PRIMARY = 0x80;
const MULTI_PRIMARY = 0x40;
const ADMIN = 1;
const QUERY = 2;

/** An IPv4 address is 12 zero bytes and its own four, so `::1` reads back as 0.0.0.1. */
export function encodeAddress(address: string): Buffer {
  if (isIPv4(address)) return Buffer.concat([Buffer.alloc(12), Buffer.from(address.split('.').map(Number))]);
  if (!isIPv6(address)) throw new MalformedError(`"${address}" is not an IPv4 or IPv6 address.`);
  const groupBytes = (group: string): Buffer =>
    group.includes('.') ? encodeAddress(group).subarray(12) : Buffer.from(group.padStart(4, '0'), 'hex');
  const halfBytes = (half = ''): Buffer => Buffer.concat(half.split(':').filter(Boolean).map(groupBytes));
  const [head, tail] = address.replace(/%.*/, '').split('::');
  const [left, right] = [halfBytes(head), halfBytes(tail)];
  return Buffer.concat([left, Buffer.alloc(16 - left.length - right.length), right]);
}

export function decodeAddress(bytes: Buffer): string {
  return bytes.subarray(0, 12).every((byte) => byte === 0) ? bytes.subarray(12).join('.') : formatIPv6(bytes);
}

function writeInterface(out: WireWriter, { admin, query, protocol, port }: SiteInterface): void {
  out.uint8((admin ? ADMIN : 0) | (query ? QUERY : 0));
  out.uint8(protocol).uint32(port);
}

function readInterface(input: WireReader): SiteInterface {
  const service = input.uint8();
  return { query: !!(service & QUERY), admin: !!(service & ADMIN), protocol: input.uint8(), port: input.uint32() };
}

function writeServer(out: WireWriter, server: SiteServer): void {
  out.uint32(server.serverId).raw(encodeAddress(server.address)).bytes(server.publicKey);
  out.list(server.interfaces, writeInterface);
}

function readServer(input: WireReader): SiteServer {
  return {
    serverId: input.uint32(),
    address: decodeAddress(input.raw(16)),
    publicKey: input.bytes(),
    interfaces: input.list(readInterface),
  };
}

/** HS_SITE: RFC 3651, section 3.2.2, but for the bits of primary and of service, and protocols by number. */
export function encodeSite(site: Site): Buffer {
  const out = new WireWriter().uint16(site.formatVersion).uint16(site.protocolVersion).uint16(site.serial);
  out.uint8((site.primary ? PRIMARY : 0) | (site.multiPrimary ? MULTI_PRIMARY : 0));
  out.uint8(site.hashOption).bytes(site.hashFilter);
  out.list(site.attributes, (_, { name, value }) => out.text(name).text(value));
  return out.list(site.servers, writeServer).finish();
}

export function decodeSite(data: Buffer): Site {
  const input = new WireReader(data);
  const versions = { formatVersion: input.uint16(), protocolVersion: input.uint16(), serial: input.uint16() };
  const mask = input.uint8();
  const site = {
    ...versions,
    primary: !!(mask & PRIMARY),
    multiPrimary: !!(mask & MULTI_PRIMARY),
    hashOption: input.uint8(),
    hashFilter: input.bytes(),
    attributes: input.list(() => ({ name: input.text(), value: input.text() })),
    servers: input.list(readServer),
  };
  input.expectEnd('the site record');
  return site;
}

/** The files `root_info` and `resolver_service`. */
export function encodeRootInfo(values: readonly HandleValue[]): Buffer {
  return new WireWriter().bytes(encodeValues(values)).finish();
}

export function decodeRootInfo(file: Buffer): HandleValue[] {
  return new WireReader(new WireReader(file).bytes()).list(readValue);
}

/** One entry of `local_info`: a site and the prefix handles that it serves. */
export interface LocalSite {
  readonly prefixes: readonly string[];
  readonly site: Site;
}

export function encodeLocalInfo(entries: readonly LocalSite[]): Buffer {
  const out = new WireWriter().uint32(0);
  out.list(entries, (_, { prefixes, site }) => out.list(prefixes, (_, name) => out.text(name)).bytes(encodeSite(site)));
  const file = out.finish();
  file.writeUInt32BE(file.length);
  return file;
}

export function decodeLocalInfo(file: Buffer): LocalSite[] {
  const input = new WireReader(file);
  input.uint32();
  return input.list(() => ({ prefixes: input.list(() => input.text()), site: decodeSite(input.bytes()) }));
}
