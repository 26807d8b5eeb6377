import { encodeGroup, makeValue } from '@hdl/core';
import { beforeAll, expect, test } from 'vitest';
import { ADMIN, ANN, BOB, proven, serviceOf, verdictOf } from '../../../../test/support/service.ts';
import { adminValue } from '../../../../test/support/values.ts';

const at = (name, index = 200) => ({ handle: `12345/${name}`, index });
const group = (members, type = 'HS_VLIST', rest = {}) => [makeValue(200, type, encodeGroup(members), rest)];
const GROUPS = {
  team: group([BOB, ANN]),
  outer: group([BOB, at('missing'), at('team')]),
  hidden: group([ANN], 'HS_VLIST', { permissions: 0b0100 }),
  anyKey: group([at('ann', 0)]),
  others: group([BOB]),
  circle: group([at('circle'), at('back')]),
  back: group([at('circle'), BOB]),
  wayOut: group([at('wayOut'), at('circle'), at('team')]),
  note: group([ANN], 'NOTE'),
  garbled: [makeValue(200, 'HS_VLIST', 'garbage')],
};

let server;
beforeAll(async () => {
  server = await serviceOf({ serverConfig: { server_admins: ['300:12345/ADMIN', '200:12345/operators'] } });
  for (const [name, values] of Object.entries(GROUPS)) await server.given(values, `12345/${name}`);
});

async function annDeletes(entry, { call, given } = server) {
  return verdictOf(await call(proven(ANN), { kind: 'delete', handle: await given([adminValue(entry)]) }));
}

test.each([
  ['her own key', ANN],
  ['her handle in another case', at('ANN', 300)],
  ['every key of her handle', at('ann', 0)],
  ['her group', at('team')],
  ['a group of groups, one of them missing', at('outer')],
  ['a group that nobody may read', at('hidden')],
  ['a group with every key of her handle', at('anyKey')],
  ['a circle of groups that leads to hers', at('wayOut')],
])('Ann is admitted by %s', async (_, entry) => {
  expect(await annDeletes(entry)).toBe('written');
});

test.each([
  ['another key of her handle', at('ann', 301)],
  ["other people's group", at('others')],
  ['a circle of groups', at('circle')],
  ["another index of her group's handle", at('team', 201)],
  ["index 0 of her group's handle", at('team', 0)],
  ['a list that is no HS_VLIST', at('note')],
  ['a group that cannot be decoded', at('garbled')],
  ['a group that does not exist', at('missing')],
])('Ann is not admitted by %s', async (_, entry) => {
  expect(await annDeletes(entry)).toBe('notAuthorized');
});

test('under case_sensitive, her handle in another case is someone else', async () => {
  const strict = await serviceOf({ serverConfig: { case_sensitive: 'yes' } });
  expect([await annDeletes(ANN, strict), await annDeletes(at('ANN', 300), strict)]).toEqual([
    'written',
    'notAuthorized',
  ]);
});

test('a group among server_admins counts from the moment she joins it until she leaves', async () => {
  const verdicts = [];
  for (const members of [[BOB], [ANN], [BOB]]) {
    await server.given(group(members), '12345/operators');
    verdicts.push(await annDeletes(ADMIN));
  }
  expect(verdicts).toEqual(['notAuthorized', 'written', 'notAuthorized']);
});
