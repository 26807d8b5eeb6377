import { ResponseCode } from '@hdl/core';
import { expect, test } from 'vitest';
import { configOf } from '../../../test/support/config.ts';
import { open } from '../../../test/support/stores.ts';
import { OfflineWriter } from './writer.ts';

test.each([
  { handle: '12345', homed: ['0.NA/12345'] },
  { handle: 'a b', homed: ['0.NA/A B'] },
  { handle: '0.NA/0.NA/555', homed: ['0.NA/0.NA/555'] },
  { handle: '12345/x', homed: [] },
  { handle: 'a\nb', homed: [] },
  { handle: '', homed: [] },
])('as at the server, homing $handle homes $homed', async ({ handle, homed }) => {
  const store = await open(configOf());
  const applied = await new OfflineWriter(store, 'test').setHomed({ kind: 'home', handle });
  expect(applied).toMatchObject(homed.length > 0 ? { kind: 'written' } : { code: ResponseCode.invalidHandle });
  expect(await store.homedPrefixes()).toEqual(homed);
});
