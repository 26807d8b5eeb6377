import { BlockList, isIP } from 'node:net';
import { UsageError } from '../errors.ts';

export type AddressTest = (address: string) => boolean;

function refuseRange(entry: string): never {
  throw new UsageError(`"${entry}" is not an address or a range.`, {
    remedy: 'Write it like 10.1.2.3 or 10.1.0.0/16.',
  });
}

/** Takes CIDR ranges and single addresses, IPv4 or IPv6. Host names are bad entries: nothing is looked up in DNS. */
export function addressRanges(entries: readonly string[], onBad: (entry: string) => void = refuseRange): AddressTest {
  const ranges = new BlockList();
  for (const entry of entries) {
    const [, network = '', length] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(entry.trim()) ?? [];
    const family = isIP(network);
    const bits = family === 4 ? 32 : 128;
    if (!family || Number(length) > bits) onBad(entry);
    else ranges.addSubnet(network, Number(length ?? bits), family === 4 ? 'ipv4' : 'ipv6');
  }
  return (address) => {
    const family = isIP(address);
    return family !== 0 && ranges.check(address, family === 4 ? 'ipv4' : 'ipv6');
  };
}
