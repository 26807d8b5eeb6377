import { decodeUtf8Losslessly, encodeAdmin, HdlError, makeValue } from '@hdl/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatEntry, parseEntry } from './line-format.ts';

const throughFile = (entry) => parseEntry(Buffer.from(formatEntry(entry)).toString());
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const bytes = fc.uint8Array({ maxLength: 30 }).map((array) => Buffer.from(array));
const anyText = fc.oneof(
  fc.string(),
  bytes.map((raw) => decodeUtf8Losslessly(raw)),
);
const uint32 = fc.integer({ min: 0, max: 0xffffffff });
const admin = fc.nat(0xffff).map((rights) => encodeAdmin({ rights, handle: '12345/ADMIN', index: 300 }));
const value = record({
  index: fc.integer(),
  type: fc.oneof(fc.constantFrom('URL', 'HS_ADMIN', 'HS_VLIST', 'HS_SECKEY', 'HS_PUBKEY', 'HS_SITE'), anyText),
  data: fc
    .array(fc.oneof(bytes, admin, fc.constant(Buffer.alloc(4))), { maxLength: 2 })
    .map((parts) => Buffer.concat(parts)),
  ttlType: fc.nat(2),
  ttl: uint32,
  timestamp: uint32,
  permissions: fc.nat(15),
  references: fc.array(record({ handle: anyText, index: fc.integer() }), { maxLength: 2 }),
});

test('whatever a store can hold comes back from its line', () => {
  const records = record({
    handle: anyText.map((suffix) => `12345/${suffix}`),
    values: fc.uniqueArray(value, { maxLength: 4, selector: ({ index }) => index }),
  });
  fc.assert(
    fc.property(records, (entry) => void expect(throughFile(entry)).toEqual(entry)),
    { numRuns: 500 },
  );
});

test('a secret key that anyone may read stays so', () => {
  const entry = { handle: '12345/a', values: [makeValue(300, 'HS_SECKEY', 'open', { permissions: 0b1110 })] };
  expect(throughFile(entry)).toEqual(entry);
  expect(JSON.parse(formatEntry(entry)).values[0]).toMatchObject({ permissions: '1110', data: { value: 'open' } });
});

test('ordinary values are spelt as in the REST API', () => {
  expect(formatEntry({ handle: '12345/a', values: [makeValue(1, 'URL', 'https://example.org/')] })).toBe(
    '{"handle":"12345/a","values":[{"index":1,"type":"URL","data":{"format":"string","value":"https://example.org/"},"ttl":86400}]}',
  );
});

test('any JSON gives an entry or an HdlError', () => {
  const line = record({
    handle: fc.oneof(fc.string(), fc.jsonValue()),
    values: fc.array(record({ wire: fc.jsonValue() })),
  });
  const property = fc.property(fc.oneof(line, fc.jsonValue()), (json) => {
    try {
      return typeof parseEntry(JSON.stringify(json)) === 'object';
    } catch (error) {
      return error instanceof HdlError;
    }
  });
  fc.assert(property, { numRuns: 500 });
});
