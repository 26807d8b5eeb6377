import { WireWriter } from '@hdl/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { firstRecordLength, isBrowserHello } from './client-hello.ts';

function hello(...extensionTypes) {
  const extensions = Buffer.concat(
    extensionTypes.map((type) => new WireWriter().uint16(type).uint16(1).uint8(0).finish()),
  );
  const body = new WireWriter()
    .raw(Buffer.alloc(38, 1))
    .uint8(0)
    .uint16(2)
    .uint16(0x0a0a)
    .uint8(1)
    .uint8(0)
    .uint16(extensions.length)
    .raw(extensions)
    .finish();
  return Buffer.concat([Buffer.of(0x16, 3, 1, body.length >> 8, body.length), body]);
}

test.each([
  ['a GREASE extension', [0, 0x5a5a], true],
  ['an encrypted hello', [0, 43, 65037], true],
  ['ordinary extensions', [0, 10, 43], false],
  ['no extensions', [], false],
])('%s marks a browser: %j %s', (_, types, expected) => {
  const record = hello(...types);
  expect([firstRecordLength(record), isBrowserHello(record)]).toEqual([record.length, expected]);
});

test('a hello that is cut off is no browser', () => {
  const record = hello(0x5a5a, 0);
  for (let length = 0; length < record.length; length++) expect(isBrowserHello(record.subarray(0, length))).toBe(false);
});

test('no bytes make it throw, or wait for more than one record', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(59), fc.nat(255))), (damage) => {
      const record = hello(0, 10, 43);
      for (const [at, byte] of damage) record[at] = byte;
      expect(isBrowserHello(record)).toBeTypeOf('boolean');
      expect(firstRecordLength(record)).toBeLessThanOrEqual(5 + 16_384);
    }),
  );
});
