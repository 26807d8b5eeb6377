// Anyone who can write a URL into a handle, or run a site that one points to, chooses where the checker connects.
import { type AddressTest, addressRanges } from '@hdl/core/node';

// From the IANA special-purpose address registries.
const SPECIAL_IPV4 = [
  '0.0.0.0/8',
  '10.0.0.0/8',
  '100.64.0.0/10',
  '127.0.0.0/8',
  '169.254.0.0/16',
  '172.16.0.0/12',
  '192.0.0.0/24',
  '192.0.2.0/24',
  '192.168.0.0/16',
  '198.18.0.0/15',
  '198.51.100.0/24',
  '203.0.113.0/24',
  '224.0.0.0/3',
];

/** The same range as an IPv6-only network reaches it, through NAT64. */
function throughNat64(range: string): string {
  const [address, bits] = range.split('/');
  return `64:ff9b::${address}/${96 + Number(bits)}`;
}

// An IPv4 range also matches the IPv4-mapped form of its addresses.
const isRouted = addressRanges(['0.0.0.0/0', '2000::/3', '64:ff9b::/96']);
const isSpecial = addressRanges([
  ...SPECIAL_IPV4,
  ...SPECIAL_IPV4.map(throughNat64),
  '2001::/23',
  '2001:db8::/32',
  '2002::/16',
]);

/** Admits the public Internet, and the given addresses and ranges. */
export function publicAddressesAnd(allowed: readonly string[]): AddressTest {
  const isAllowed = addressRanges(allowed);
  return (address) => isAllowed(address) || (isRouted(address) && !isSpecial(address));
}
