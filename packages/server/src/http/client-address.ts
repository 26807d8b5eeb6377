import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import type { HttpSettings } from '@hdl/directory';
import { plainAddress } from '../bind-failures.ts';

export interface Client {
  /** For logs and the choice of a location. */
  readonly address: string;
  /** One that the client cannot have made up. */
  readonly sureAddress: string;
}

export type ClientFinder = (request: IncomingMessage) => Client;

export function clientFinder(settings: HttpSettings): ClientFinder {
  const { remote_address_header: header, remote_address_internal_proxies: isInternal } = settings;
  return ({ socket, headers }) => {
    const peer = plainAddress(socket.remoteAddress);
    const forwarded = header && headers[header];
    if (!forwarded) return { address: peer, sureAddress: peer };
    const hops = String(forwarded).split(',').map(literalAddress);
    if (!isInternal) return { address: hops[0] ?? peer, sureAddress: peer };
    let address = peer;
    // Each proxy vouches only for the hop before it.
    for (let hop = hops.pop(); hop && isInternal(address); hop = hops.pop()) address = hop;
    return { address, sureAddress: address };
  };
}

/** Some proxies add the port. */
function literalAddress(entry: string): string | undefined {
  const address = entry.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
  return isIP(address) ? plainAddress(address) : undefined;
}
