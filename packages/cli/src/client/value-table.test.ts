import { encodeAdmin, encodeGroup, makeValue, Right } from '@hdl/core';
import { expect, test } from 'vitest';
import { keyValue } from '../../../../test/support/private-root.ts';
import { newKey, siteOn, siteValue } from '../../../../test/support/scripted-server.ts';
import { valueTable } from './value-table.ts';

const admin = { handle: '0.NA/1', index: 300 };

test.each([
  {
    value: makeValue(100, 'HS_ADMIN', encodeAdmin({ ...admin, rights: Right.addHandle })),
    shows: ['300:0.NA/1', 'may add handle'],
  },
  { value: makeValue(200, 'HS_VLIST', encodeGroup([admin])), shows: ['300:0.NA/1'] },
  { value: keyValue(300, newKey()), shows: ['RSA public key, 1024 bits', 'SHA256:'] },
  { value: siteValue(1, siteOn(2641)), shows: ['Primary site', 'Server 1 at 127.0.0.1', 'TCP 2641: query, admin'] },
  { value: makeValue(1, 'HS_SITE', Buffer.of(0, 255)), shows: ['2 bytes: 00FF'] },
  { value: makeValue(1, 'T\x1b[2J', 'a\u202eb '.repeat(2) + 'x'.repeat(200)), shows: ['T\\u001b[2J', 'a\\u202eb'] },
])('a table spells out $value.type', ({ value, shows }) => {
  const drawn = valueTable([value], 80);
  for (const text of shows) expect(drawn).toContain(text);
  expect(drawn.split('\n').filter((line) => line.length > 80)).toEqual([]);
});
