import { ResponseCode } from '@hdl/core';
import { expect, test } from 'vitest';
import { configOf } from '../../../test/support/config.ts';
import { open, put, url, urlOf } from '../../../test/support/stores.ts';
import { WriteLoop } from './write-loop.ts';

const DONE = { kind: 'done' };
const appending = (text) => (stored) => ({
  kind: 'commit',
  values: url(`${stored?.[0].data ?? ''}${text}`),
  outcome: DONE,
});

test('writes of one handle keep their order, in any spelling and however long their checks take', async () => {
  const store = await open(configOf());
  const loop = new WriteLoop(store);
  const slowly = () => new Promise((admit) => setTimeout(admit, 20));
  await Promise.all([
    loop.run({ handle: '1/a', author: 'test', admit: slowly, judge: appending('1') }),
    loop.run({ handle: '1/A', author: 'test', judge: appending('2') }),
  ]);
  expect(await urlOf(store, '1/a')).toBe('12');
});

test.each([
  { conflicts: 25, outcome: DONE, stored: 'other 25!' },
  { conflicts: 40, outcome: { code: ResponseCode.tooBusy }, stored: 'other 40' },
])('after $conflicts changes by another program the record is "$stored"', async ({ conflicts, outcome, stored }) => {
  const store = await open(configOf());
  let count = 0;
  async function judge(values) {
    if (count < conflicts) await put(store, '1/a', url(`other ${++count}`));
    return appending('!')(values);
  }
  expect(await new WriteLoop(store).run({ handle: '1/a', author: 'test', judge })).toMatchObject(outcome);
  expect(await urlOf(store, '1/a')).toBe(stored);
});
