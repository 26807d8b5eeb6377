import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sessionHmac } from './hmac.ts';

const bytes = (maxLength) => fc.uint8Array({ maxLength, size: 'max' }).map((array) => Buffer.from(array));

test("it equals Node's HMAC", () => {
  fc.assert(
    fc.property(fc.constantFrom('md5', 'sha1', 'sha256'), bytes(64), bytes(300), (hash, key, data) => {
      expect(sessionHmac(hash, key, data)).toEqual(createHmac(hash, key).update(data).digest());
    }),
  );
});
