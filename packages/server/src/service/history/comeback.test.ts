import { encodeGroup, makeValue } from '@hdl/core';
import { expect, test } from 'vitest';
import { ANN, BOB } from '../../../../../test/support/service.ts';
import { adminValue, urlValue } from '../../../../../test/support/values.ts';
import { limitComeback } from './comeback.ts';

const [oldLink, newLink] = [urlValue('old'), urlValue('new')];
const secret = (word, index = 300) => makeValue(index, 'HS_SECKEY', word, { permissions: 0b1100 });
const note = makeValue(5, 'NOTE', 'private', { permissions: 0b1100 });
const open = makeValue(6, 'NOTE', 'anyone may write', { permissions: 0b1111 });
const team = (...members) => makeValue(200, 'hs_vlist', encodeGroup(members));
const [ann, bob] = [adminValue(ANN), adminValue(BOB)];

test.each([
  {
    what: 'a replaced secret',
    current: [newLink, secret('b')],
    wanted: [oldLink, secret('a')],
    gives: [oldLink, secret('b')],
    out: [300],
  },
  {
    what: 'a secret that has moved',
    current: [secret('b', 301)],
    wanted: [secret('a')],
    gives: [secret('b', 301)],
    out: [300],
  },
  { what: 'a replaced admin', current: [bob], wanted: [oldLink, ann], gives: [oldLink, bob], out: [100] },
  { what: 'a former member', current: [team(BOB)], wanted: [team(ANN, BOB)], gives: [team(BOB)], out: [200] },
  { what: 'public write', current: [], wanted: [open], gives: [], out: [6] },
  {
    what: 'the key of a deleted handle',
    lastKnown: [bob, secret('a')],
    wanted: [bob, secret('a')],
    gives: [bob],
    out: [300],
  },
  { what: 'an earlier admin of a deleted handle', lastKnown: [bob], wanted: [ann], gives: [bob], out: [100] },
])('$what comes back only on request', ({ current, lastKnown = current, wanted, gives, out }) => {
  const comeback = (withAccess) => limitComeback({ current, lastKnown, wanted, withAccess, couldRead: true });
  expect(comeback(false)).toEqual({ values: gives, leftOut: out.map((index) => expect.objectContaining({ index })) });
  expect(comeback(true)).toEqual({ values: wanted, leftOut: undefined });
});

test('a grant that was added since is taken away', () => {
  const current = [ann, adminValue(BOB, undefined, 101)];
  expect(
    limitComeback({ current, lastKnown: current, wanted: [ann], withAccess: false, couldRead: true }).values,
  ).toEqual([ann]);
});

test('what the caller could not read is neither brought back nor named, even on request', () => {
  const wanted = [oldLink, note, secret('a')];
  expect(limitComeback({ current: [], lastKnown: [], wanted, withAccess: true, couldRead: false })).toEqual({
    values: [oldLink],
    leftOut: [{ reason: 'private' }],
  });
});
