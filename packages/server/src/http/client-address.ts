import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import type { Settings } from '@hdl/core';
import { type AddressTest, addressRanges } from '@hdl/core/node';
import { plainAddress } from '../bind-failures.ts';

export interface Client {
  /** For logs and the choice of a location. */
  readonly address: string;
  /** One that the client cannot have made up. */
  readonly sureAddress: string;
}

export type ClientFinder = (request: IncomingMessage) => Client;

const HEADER_KEY = 'remote_address_header';
const PROXIES_KEY = 'remote_address_internal_proxies';

export function readRanges(settings: Settings, key: string): AddressTest {
  return addressRanges(settings.strings(key), (range) =>
    settings.reject(key, `has "${range}", which is no address or range such as 10.0.0.0/8`),
  );
}

export function clientFinder(settings: Settings): ClientFinder {
  const header = settings.string(HEADER_KEY)?.trim().toLowerCase();
  const ranges = settings.strings(PROXIES_KEY);
  const isInternal = readRanges(settings, PROXIES_KEY);
  if (header && ranges.length === 0) {
    settings.warn(HEADER_KEY, `lets any client make up its address. List your proxies in "${PROXIES_KEY}"`);
  }
  return ({ socket, headers }) => {
    const peer = plainAddress(socket.remoteAddress);
    const forwarded = header && headers[header];
    if (!forwarded) return { address: peer, sureAddress: peer };
    const hops = String(forwarded).split(',').map(literalAddress);
    if (ranges.length === 0) return { address: hops[0] ?? peer, sureAddress: peer };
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
