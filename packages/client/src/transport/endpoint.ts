import type { KeyObject } from 'node:crypto';
import { isIPv6 } from 'node:net';
import { type ProtocolName, type Site, type SiteServer, tryDecode } from '@hdl/core';
import { decodePublicKey } from '@hdl/core/node';
import { badReply } from '../errors.ts';

/** One way to reach one server. */
export interface Endpoint {
  readonly protocol: ProtocolName;
  /** An IP address or a host name. */
  readonly address: string;
  readonly port: number;
  /** Both are absent when only the address is known. */
  readonly site?: Site | undefined;
  readonly server?: SiteServer | undefined;
  /** The Host and the start of the path, for the HTTP tunnel. */
  readonly domain?: string | undefined;
  readonly path?: string | undefined;
}

export function hostAndPort({ address, port }: Pick<Endpoint, 'address' | 'port'>): string {
  return `${isIPv6(address) ? `[${address}]` : address}:${port}`;
}

export function describeEndpoint(endpoint: Endpoint): string {
  return `${endpoint.protocol} ${hostAndPort(endpoint)}`;
}

const decodedKeys = new WeakMap<SiteServer, KeyObject>();

export function serverKeyOf({ server }: Endpoint): KeyObject {
  const key = server && (decodedKeys.get(server) ?? tryDecode(decodePublicKey, server.publicKey));
  if (!server || !key) throw badReply('the site record has no usable public key to check this server by');
  decodedKeys.set(server, key);
  return key;
}
