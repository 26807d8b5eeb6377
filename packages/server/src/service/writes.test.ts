import { isDeepStrictEqual } from 'node:util';
import { ALL_RIGHTS, Flag, makeValue, Right, sortedByIndex } from '@hdl/core';
import { beforeAll, describe, expect, test } from 'vitest';
import { makeMirror, startAndPull } from '../../../../test/support/replication.ts';
import {
  ADMIN,
  ANN,
  anonymous,
  BOB,
  doorTo,
  proven,
  serviceOf,
  unproven,
  verdictOf,
} from '../../../../test/support/service.ts';
import { all } from '../../../../test/support/stores.ts';
import { adminValue } from '../../../../test/support/values.ts';

const NOW = Date.parse('2030-01-02T03:04:05Z');
const OVERWRITE = { flags: Flag.overwrite };
const note = (index, text, permissions = 0b1110) => makeValue(index, 'NOTE', text, { permissions, timestamp: 1 });
const create = (handle, ...values) => ({ kind: 'create', handle, values });

let server;
beforeAll(async () => {
  server = await serviceOf({
    serverConfig: { allow_na_admins: 'yes', independent: 'yes', auto_homed_prefixes: ['12345', '0.NA', '777'] },
    clock: () => NOW,
  });
});

const stored = async (handle) => (await server.store.read(handle))?.values;

describe('the rights that a change takes', () => {
  const { addValues, removeValues, modifyValues, addAdmin, removeAdmin, modifyAdmin, deleteHandle } = Right;
  const recordWith = (...admins) => server.given([note(1, 'old'), adminValue(BOB, 0, 2), ...admins]);
  const admin = (index) => adminValue(BOB, Right.readValues, index);

  describe.each([
    { change: 'adding a value', kind: 'addValues', values: [note(3, 'new')], needs: [addValues] },
    { change: 'adding an admin', kind: 'addValues', values: [admin(3)], needs: [addAdmin] },
    { change: 'adding both', kind: 'addValues', values: [note(3, 'new'), admin(4)], needs: [addValues, addAdmin] },
    { change: 'overwriting a value', kind: 'addValues', values: [note(1, 'new')], needs: [modifyValues] },
    { change: 'modifying a value', kind: 'modifyValues', values: [note(1, 'new')], needs: [modifyValues] },
    { change: 'modifying an admin', kind: 'modifyValues', values: [admin(2)], needs: [modifyAdmin] },
    { change: 'making a value an admin', kind: 'modifyValues', values: [admin(1)], needs: [modifyValues, addAdmin] },
    {
      change: 'making an admin a value',
      kind: 'modifyValues',
      values: [note(2, '')],
      needs: [modifyValues, removeAdmin],
    },
    { change: 'removing a value', kind: 'removeValues', indexes: [1], needs: [removeValues] },
    { change: 'removing an admin', kind: 'removeValues', indexes: [2], needs: [removeAdmin] },
    { change: 'deleting the handle', kind: 'delete', needs: [deleteHandle] },
  ])('$change', ({ change: _, needs, ...request }) => {
    async function attempt(caller, ...admins) {
      const handle = await recordWith(...admins);
      const before = await stored(handle);
      const verdict = verdictOf(await server.call(caller, { ...request, handle }, OVERWRITE));
      return [verdict, isDeepStrictEqual(await stored(handle), before) ? 'unchanged' : 'changed'];
    }

    test('is allowed with just its rights, and to a server admin', async () => {
      const rights = needs.reduce((all, right) => all | right);
      expect(await attempt(proven(ANN), adminValue(ANN, rights))).toEqual(['written', 'changed']);
      expect(await attempt(proven(ADMIN))).toEqual(['written', 'changed']);
    });

    test('is refused without any one of them, even if a second HS_ADMIN value has the rest', async () => {
      for (const right of needs) {
        const second = needs.length > 1 ? [adminValue(ANN, right, 101)] : [];
        const outcome = await attempt(proven(ANN), adminValue(ANN, ALL_RIGHTS & ~right), ...second);
        expect(outcome).toEqual(['notAuthorized', 'unchanged']);
      }
    });

    test('is refused without a proof', async () => {
      expect(await attempt(anonymous, adminValue(ANN))).toEqual(['authenticationNeeded', 'unchanged']);
      expect(await attempt(unproven(ANN), adminValue(ANN))).toEqual(['authenticationFailed', 'unchanged']);
      expect(await attempt(unproven(ANN))).toEqual(['notAuthorized', 'unchanged']);
    });
  });
});

describe('creating', () => {
  test.each([
    { handle: '777/a', rights: Right.addHandle, verdict: 'written' },
    { handle: '777/b', rights: ALL_RIGHTS & ~Right.addHandle, verdict: 'notAuthorized' },
    { handle: '0.NA/777.1', rights: Right.addDerivedPrefix, verdict: 'written' },
    { handle: '0.NA/777.2', rights: ALL_RIGHTS & ~Right.addDerivedPrefix, verdict: 'notAuthorized' },
    { handle: '0.NA/777.3.1', rights: ALL_RIGHTS, verdict: 'notAuthorized' },
    { handle: '12345/c', rights: ALL_RIGHTS, verdict: 'notAuthorized' },
  ])('$handle with the rights $rights at 0.NA/777: $verdict', async ({ handle, rights, verdict }) => {
    await server.given([adminValue(ANN, rights)], '0.NA/777');
    expect(verdictOf(await server.call(proven(ANN), create(handle, adminValue(ANN))))).toBe(verdict);
    expect((await stored(handle)) !== undefined).toBe(verdict === 'written');
  });

  test.each([
    { serverConfig: { allow_na_admins: 'no' }, caller: proven(ANN), verdict: 'notAuthorized' },
    { serverConfig: { server_admin_full_access: 'no' }, caller: proven(ADMIN), verdict: 'notAuthorized' },
    { serverConfig: { anonymous_admin_full_access: 'yes' }, caller: anonymous, verdict: 'written' },
  ])('under $serverConfig: $verdict', async ({ serverConfig, caller, verdict }) => {
    const other = await serviceOf({ serverConfig: { ...serverConfig, auto_homed_prefixes: ['12345', '0.NA'] } });
    await other.given([adminValue(ANN)], '0.NA/12345');
    expect(verdictOf(await other.call(caller, create('12345/new')))).toBe(verdict);
  });

  test('with a minted suffix gives a new handle each time', async () => {
    const mint = () => server.call(proven(ADMIN), create('12345/m-', note(1, 'x')), { flags: Flag.mintNewSuffix });
    const handles = [(await mint()).handle, (await mint()).handle];
    expect(new Set(handles).size).toBe(2);
    for (const handle of handles) expect([handle.slice(0, 8), (await stored(handle)).length]).toEqual(['12345/m-', 1]);
  });

  test('by many at once succeeds for one', async () => {
    const attempts = ['a', 'b', 'c'].map((text) => server.call(proven(ADMIN), create('12345/race', note(1, text))));
    expect((await Promise.all(attempts)).map(verdictOf)).toEqual(['written', 'handleExists', 'handleExists']);
    expect(String((await stored('12345/race'))[0].data)).toBe('a');
  });
});

describe('the record afterwards', () => {
  const before = [note(1, 'one'), note(2, 'frozen', 0b1010)];
  const [dated, kept] = [NOW / 1000, 1];

  test.each([
    { kind: 'addValues', values: [note(3, 'three')], after: [`one ${kept}`, `frozen ${kept}`, `three ${dated}`] },
    { kind: 'modifyValues', values: [note(1, 'new')], after: [`new ${dated}`, `frozen ${kept}`] },
    { kind: 'removeValues', indexes: [2], after: [`one ${kept}`] },
    { kind: 'addValues', values: [note(2, 'thawed')], ...OVERWRITE, after: [`one ${kept}`, `thawed ${dated}`] },
    { kind: 'create', values: [note(1, 'one'), note(3, 'x')], ...OVERWRITE, after: [`one ${kept}`, `x ${dated}`] },
  ])('$kind leaves $after', async ({ after, flags = 0, ...request }) => {
    const handle = await server.given(before);
    const outcome = await server.call(proven(ADMIN), { ...request, handle }, { flags });
    expect(outcome).toEqual({ kind: 'written', handle, replaced: flags !== 0 });
    expect(sortedByIndex(await stored(handle)).map(({ data, timestamp }) => `${data} ${timestamp}`)).toEqual(after);
  });

  test.each([
    { kind: 'create', values: [], verdict: 'handleExists' },
    { kind: 'addValues', values: [], verdict: 'invalidValue' },
    { kind: 'addValues', values: [note(3, 'a'), note(0, 'b')], verdict: 'invalidValue' },
    { kind: 'addValues', values: [note(3, 'a'), note(3, 'b')], verdict: 'valueExists' },
    { kind: 'addValues', values: [note(3, 'a'), note(1, 'b')], verdict: 'valueExists' },
    { kind: 'modifyValues', values: [note(1, 'a'), note(3, 'b')], verdict: 'valuesNotFound' },
    { kind: 'modifyValues', values: [note(1, 'a'), note(2, 'b')], verdict: 'insufficientPermissions' },
    { kind: 'removeValues', indexes: [1, 3], verdict: 'valuesNotFound' },
  ])('%# $kind that ends in $verdict changes no value', async ({ verdict, ...request }) => {
    const handle = await server.given(before);
    expect(verdictOf(await server.call(proven(ADMIN), { ...request, handle }))).toBe(verdict);
    expect(await stored(handle)).toEqual(before);
  });

  test('is logged under its author, unless nothing changed', async () => {
    const handle = await server.given([adminValue(ANN), note(1, 'open', 0b1111)]);
    await server.call(anonymous, { kind: 'modifyValues', handle, values: [note(1, 'signed', 0b1111)] });
    for (const _ of [1, 2])
      await server.call(proven(ANN), { kind: 'addValues', handle, values: [note(2, 'x')] }, OVERWRITE);
    const authors = (await all(server.store.history.versions(handle))).map(({ author }) => author);
    expect(authors).toEqual(['300:12345/ann', 'anonymous', '300:12345/ADMIN']);
  });
});

test('a mirror refuses every write, even of its administrator', async () => {
  const mirror = await startAndPull(await makeMirror(server));
  for (const request of [create('12345/x'), { kind: 'delete', handle: ADMIN.handle }, { kind: 'home', handle: '9' }]) {
    expect(verdictOf(await doorTo(mirror)(proven(ADMIN), request))).toBe('notResponsible');
  }
});
