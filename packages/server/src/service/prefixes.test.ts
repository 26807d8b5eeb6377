import { ALL_RIGHTS, Right } from '@hdl/core';
import { beforeAll, describe, expect, test } from 'vitest';
import { lookUp } from '../../../../test/support/scripted-server.ts';
import {
  ADMIN,
  ANN,
  anonymous,
  BOB,
  proven,
  serviceOf,
  unproven,
  verdictOf,
} from '../../../../test/support/service.ts';
import { all, change } from '../../../../test/support/stores.ts';
import { adminValue, urlValue } from '../../../../test/support/values.ts';

const callers = {
  nobody: anonymous,
  'a server admin': proven(ADMIN),
  'a server admin without proof': unproven(ADMIN),
  'a prefix admin': proven(ANN),
  'a home-only admin': proven(BOB),
};

let server;
beforeAll(async () => {
  const auto_homed_prefixes = ['12345', '0.NA', '777', '888'];
  server = await serviceOf({
    serverConfig: {
      auto_homed_prefixes,
      home_only_admins: ['300:12345/bob'],
      allow_na_admins: 'yes',
      independent: 'yes',
    },
  });
  await server.given([adminValue(ANN, Right.listHandles)], '0.NA/777');
  await server.given([adminValue(ANN, ALL_RIGHTS & ~Right.listHandles)], '0.NA/888');
  for (const name of ['777/b', '777/A', '777/c', '777.1/x', '7777/x', '0.NA/777.1', '0.NA/777.1.2', '0.NA/7777']) {
    await server.given([urlValue('x')], name);
  }
});

const asAdmin = (request) => server.call(proven(ADMIN), request);

describe('homing', () => {
  test.each([
    ['a server admin', 'done'],
    ['a home-only admin', 'done'],
    ['a prefix admin', 'notAuthorized'],
    ['a server admin without proof', 'authenticationFailed'],
    ['nobody', 'authenticationNeeded'],
  ])('by %s: %s, and so for unhoming and for the list of prefixes', async (who, verdict) => {
    const isAllowed = verdict === 'done';
    for (const kind of ['home', 'unhome']) {
      await change(server.store, kind === 'home' ? 'unhome' : 'home', '0.NA/555');
      expect(verdictOf(await server.call(callers[who], { kind, handle: '0.NA/555' }))).toBe(verdict);
      expect(await server.store.isHomed('0.NA/555')).toBe(isAllowed === (kind === 'home'));
    }
    expect(verdictOf(await server.call(callers[who], { kind: 'listPrefixes' }))).toBe(isAllowed ? 'listing' : verdict);
  });

  test('gives a home-only admin no right to the handles', async () => {
    const outcome = await server.call(proven(BOB), { kind: 'create', handle: '777/new', values: [] });
    expect(verdictOf(outcome)).toBe('notAuthorized');
  });

  test.each(['abc', '0.na/Def'])('of %s serves its handles until it is unhomed, and deletes none', async (handle) => {
    const name = await server.given([urlValue('x')], `${handle.split('/').at(-1).toUpperCase()}/x`);
    const verdicts = [];
    for (const kind of ['home', 'home', 'unhome', 'unhome', 'home']) {
      expect(await asAdmin({ kind, handle })).toEqual({ kind: 'done' });
      verdicts.push(verdictOf(await asAdmin(lookUp(name))));
    }
    expect(verdicts).toEqual(['values', 'values', 'notResponsible', 'notResponsible', 'values']);
  });

  test.each(['12345/x', '', 'a\nb'])('of %j is refused', async (handle) => {
    expect(verdictOf(await asAdmin({ kind: 'home', handle }))).toBe('invalidHandle');
  });

  test('of 0.NA/0.NA/555 covers the prefixes derived from 555, and nothing else', async () => {
    const { call } = await serviceOf();
    await call(proven(ADMIN), { kind: 'home', handle: '0.NA/0.NA/555' });
    const names = ['0.NA/555.1', '0.NA/555.1.2', '0.NA/555', '0.NA/5551', '555.1/x'];
    const verdicts = await Promise.all(names.map(async (name) => verdictOf(await call(anonymous, lookUp(name)))));
    expect(verdicts).toEqual([
      'handleNotFound',
      'handleNotFound',
      'notResponsible',
      'notResponsible',
      'notResponsible',
    ]);
  });
});

describe('listing', () => {
  const list = (handle) => ({ kind: 'listHandles', handle });

  test.each([
    ['a server admin', '888', 'listing'],
    ['a prefix admin', '0.NA/777', 'listing'],
    ['a prefix admin', '888', 'notAuthorized'],
    ['a home-only admin', '777', 'notAuthorized'],
    ['a server admin without proof', '777', 'authenticationFailed'],
    ['nobody', '777', 'authenticationNeeded'],
    ['a server admin', '7777', 'notResponsible'],
  ])('by %s of %s: %s', async (who, prefix, verdict) => {
    expect(verdictOf(await server.call(callers[who], list(prefix)))).toBe(verdict);
  });

  test.each([
    { page: undefined, names: ['777/A', '777/b', '777/c'] },
    { page: { offset: 1, limit: 1 }, names: ['777/b'] },
    { page: { offset: 3 }, names: [] },
  ])('of the page $page gives $names, and counts the whole prefix', async ({ page, names }) => {
    const listing = await asAdmin(list('777'));
    expect([await all(listing.names(page)), await listing.count()]).toEqual([names, 3]);
  });

  test('of 0.NA/0.NA/777 gives the derived prefixes, by the rights at their parent', async () => {
    await asAdmin({ kind: 'home', handle: '0.NA/0.NA/777' });
    const listing = await server.call(proven(ANN), list('0.NA/0.NA/777'));
    expect(await all(listing.names())).toEqual(['0.NA/777.1', '0.NA/777.1.2']);
  });

  test('under allow_list_hdls = no is refused to everyone, but the prefixes are still listed', async () => {
    const { call } = await serviceOf({ serverConfig: { allow_list_hdls: 'no' } });
    expect(verdictOf(await call(proven(ADMIN), list('12345')))).toBe('notSupported');
    expect(await all((await call(proven(ADMIN), { kind: 'listPrefixes' })).names())).toEqual(['0.NA/12345']);
  });
});
