import { expect, test } from 'vitest';
import { addressRanges } from './address-ranges.ts';

test.each([
  { range: '10.0.0.0/8', inside: '10.255.0.1', outside: '11.0.0.1' },
  { range: ' 10.1.2.3 ', inside: '::ffff:10.1.2.3', outside: '10.1.2.4' },
  { range: 'fc00::/7', inside: 'fd00::1', outside: 'fe00::1' },
  { range: '0.0.0.0/0', inside: '192.0.2.1', outside: 'a.example' },
])('$range holds $inside and not $outside', ({ range, inside, outside }) => {
  expect([inside, outside].map(addressRanges([range]))).toEqual([true, false]);
});

test.each(['', 'localhost', '10.0.0.0/33', '::/129', '10.0.0.0/', '10.0.0/8'])('"%s" is no range', (range) => {
  expect(() => addressRanges([range])).toThrow('is not an address or a range');
});
