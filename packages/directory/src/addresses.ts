import { isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { addressRanges } from '@hdl/core/node';

/** Who can reach an IP address. `unspecified` is 0.0.0.0 or `::`. */
export type Reach = 'unspecified' | 'loopback' | 'private' | 'public';

const RANGES: readonly (readonly [Reach, readonly string[]])[] = [
  ['unspecified', ['0.0.0.0/32', '::/128']],
  ['loopback', ['127.0.0.0/8', '::1/128']],
  ['private', ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', '100.64.0.0/10', '169.254.0.0/16']],
  ['private', ['fc00::/7', 'fe80::/10']],
];

/** A host name counts as public. */
export function reachOf(address: string): Reach {
  return RANGES.find(([, ranges]) => addressRanges(ranges)(address))?.[0] ?? 'public';
}

function ownAddresses(): string[] {
  return Object.values(networkInterfaces()).flatMap((entries = []) => entries.map(({ address }) => address));
}

/** Whether a listener can be bound to this IP address here. */
export function isOnThisMachine(address: string): boolean {
  if (['unspecified', 'loopback'].includes(reachOf(address))) return true;
  return addressRanges(ownAddresses())(address);
}

/** The address of this machine that the most clients can reach. */
export function likelyOwnAddress(family: 4 | 6): string {
  const own = ownAddresses().filter((address) => isIPv6(address) === (family === 6) && !address.startsWith('fe80:'));
  const withReach = (reach: Reach): string | undefined => own.find((address) => reachOf(address) === reach);
  return withReach('public') ?? withReach('private') ?? (family === 6 ? '::1' : '127.0.0.1');
}

/** Why clients elsewhere cannot use this address of a site record, if they cannot. */
export function whyUnreachable(address: string): string | undefined {
  const reasons = {
    unspecified: 'stands for no machine at all',
    loopback: 'is a loopback address',
    private: 'is a private address',
    public: undefined,
  };
  return reasons[reachOf(address)];
}
