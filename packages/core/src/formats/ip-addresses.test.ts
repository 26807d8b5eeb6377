import * as net from 'node:net';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatIPv6, isIPv4, isIPv6 } from './ip-addresses.ts';

const piece = fc.constantFrom(':', '::', '.', '0', '00', '1', '255', '256', 'ffff', 'Abc', '12345', '%eth0', ' ', 'g');
const nearAddress = fc.oneof(
  fc.ipV4(),
  fc.ipV4Extended(),
  fc.ipV6(),
  fc.tuple(fc.ipV6(), piece).map((parts) => parts.join('')),
  fc.array(piece).map((parts) => parts.join('')),
);

test('addresses are told from other text as node:net tells them', () => {
  const agree = (text) => expect([isIPv4(text), isIPv6(text)]).toEqual([net.isIPv4(text), net.isIPv6(text)]);
  fc.assert(
    fc.property(nearAddress, (text) => void agree(text)),
    { numRuns: 3000 },
  );
});

test('an IPv6 address is written as node:net writes it', () => {
  const groups = fc.array(fc.constantFrom('0000', '0000', '0000', '0001', 'ffff', 'a0b0'), {
    minLength: 8,
    maxLength: 8,
  });
  fc.assert(
    fc.property(groups, (parts) => {
      const { address } = new net.SocketAddress({ address: parts.join(':'), family: 'ipv6' });
      expect(formatIPv6(Buffer.from(parts.join(''), 'hex'))).toBe(address);
    }),
    { numRuns: 3000 },
  );
});
