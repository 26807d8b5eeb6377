import { ALL_RIGHTS, Flag, makeValue, ResponseCode, Right } from '@hdl/core';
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
import { adminValue, urlValue } from '../../../../test/support/values.ts';

let server;
beforeAll(async () => {
  server = await serviceOf({ serverConfig: { auto_homed_prefixes: ['12345', '0.NA'] } });
});

/** The indexes of the values shown, or the verdict. */
async function shown(caller, request, flags = 0) {
  const outcome = await server.call(caller, request, { flags });
  return outcome.kind === 'values' ? outcome.values.map(({ index }) => index) : verdictOf(outcome);
}

describe('finding a record', () => {
  beforeAll(async () => {
    const types = ['URL', 'url.mirror', 'URLS', 'EMAIL'];
    await server.given(
      types.map((type, n) => makeValue(n + 1, type, 'x')),
      '12345/Café',
    );
    await server.given([urlValue('x')], '0.NA/12345');
    await server.given([urlValue('x')], '999/stored');
    await server.given([], '12345/empty');
  });

  test.each([
    { handle: '12345/cAFé', result: [1, 2, 3, 4] },
    { handle: '12345/CAFÉ', result: 'handleNotFound' },
    { handle: '12345/\udce9', result: 'handleNotFound' },
    { handle: '12345/empty', result: 'valuesNotFound' },
    { handle: '12345', result: [1] },
    { handle: '999/stored', result: 'notResponsible' },
  ])('%# a name gives $result', async ({ handle, result }) => {
    expect(await shown(anonymous, lookUp(handle))).toEqual(result);
  });

  test.each([
    { filter: { types: ['url'] }, result: [1] },
    { filter: { types: ['URL.'] }, result: [1, 2] },
    { filter: { indexes: [4, 2, 9] }, result: [2, 4] },
    { filter: { types: ['EMAIL'], indexes: [1] }, result: [1, 4] },
    { filter: { types: ['NONE'] }, result: 'valuesNotFound' },
  ])('$filter gives $result', async ({ filter, result }) => {
    expect(await shown(anonymous, lookUp('12345/Café', filter))).toEqual(result);
  });

  test('the reply spells the handle as it was asked for', async () => {
    expect((await server.call(anonymous, lookUp('12345/café'))).handle).toBe('12345/café');
  });

  test('under case_sensitive, another spelling is another handle', async () => {
    const strict = await serviceOf({ serverConfig: { case_sensitive: 'yes' } });
    await strict.given([urlValue('x')], '12345/Mixed');
    const outcomes = await Promise.all(
      ['12345/Mixed', '12345/MIXED'].map((name) => strict.call(anonymous, lookUp(name))),
    );
    expect(outcomes.map(verdictOf)).toEqual(['values', 'handleNotFound']);
  });
});

describe('values that are not public', () => {
  const [OPEN, RESTRICTED, UNREADABLE] = [1, 2, 3];
  const callers = {
    nobody: anonymous,
    'a reader': proven(ANN),
    'a reader without proof': unproven(ANN),
    'a writer': proven(BOB),
    'a server admin': proven(ADMIN),
  };
  let handle;
  beforeAll(async () => {
    handle = await server.given([
      ...[0b1110, 0b1100, 0b0100].map((permissions, n) => makeValue(n + 1, 'NOTE', 'x', { permissions })),
      adminValue(ANN, Right.readValues),
      adminValue(BOB, ALL_RIGHTS & ~Right.readValues, 101),
    ]);
  });

  test.each([
    ['nobody', [OPEN], [OPEN]],
    ['nobody', [OPEN, RESTRICTED], 'authenticationNeeded'],
    ['a reader', [OPEN, RESTRICTED], [OPEN, RESTRICTED]],
    ['a reader without proof', [RESTRICTED], 'authenticationFailed'],
    ['a writer', [RESTRICTED], 'notAuthorized'],
    ['a server admin', [RESTRICTED], [RESTRICTED]],
    ['a server admin', [UNREADABLE], 'insufficientPermissions'],
    ['a reader', [], 'insufficientPermissions'],
  ])('%s who asks for %j gets %j', async (who, indexes, result) => {
    expect(await shown(callers[who], lookUp(handle, { indexes }))).toEqual(result);
  });

  test.each(Object.keys(callers))('%s who asks for public values only gets no others', async (who) => {
    expect(await shown(callers[who], lookUp(handle), Flag.publicOnly)).toEqual([OPEN, 100, 101]);
    expect(await shown(callers[who], lookUp(handle, { indexes: [RESTRICTED] }), Flag.publicOnly)).toBe(
      'valuesNotFound',
    );
  });
});

describe('prefix referrals', () => {
  const delegation = (type, rest?) => makeValue(7, type, 'elsewhere', rest);
  beforeAll(async () => {
    await server.given([urlValue('x'), delegation('HS_SITE.PREFIX')], '0.NA/10');
    await server.given([delegation('HS_SERV.PREFIX')], '0.NA/10.2');
    await server.given([urlValue('x')], '0.NA/10.3');
    await server.given([delegation('HS_NA_DELEGATE')], '0.NA/20');
    await server.given([delegation('HS_SITE.PREFIX', { permissions: 0b1100 }), makeValue(8, 'HS_SITE', '')], '0.NA/30');
  });

  test.each([
    { handle: '0.NA/10.1', by: 'HS_SITE.PREFIX' },
    { handle: '0.NA/10.2.1.1', by: 'HS_SERV.PREFIX' },
    { handle: '0.NA/10.3.1', by: 'HS_SITE.PREFIX' },
    { handle: '0.NA/20.1', by: 'HS_NA_DELEGATE' },
  ])('$handle is referred by the nearest $by, for reads and writes', async ({ handle, by }) => {
    const referral = { kind: 'referral', code: ResponseCode.prefixReferral, values: [{ type: by }] };
    expect(await server.call(anonymous, lookUp(handle))).toMatchObject(referral);
    expect(await server.call(proven(ADMIN), { kind: 'create', handle, values: [] })).toMatchObject(referral);
  });

  test.each([
    { what: 'a stored prefix', handle: '0.NA/10.3', result: [1] },
    { what: 'a prefix that only starts alike', handle: '0.NA/101', result: 'handleNotFound' },
    { what: 'a delegation that is not public', handle: '0.NA/30.1', result: 'handleNotFound' },
    { what: 'a caller who declines it', handle: '0.NA/10.1', flags: Flag.doNotRefer, result: 'handleNotFound' },
  ])('there is none for $what', async ({ handle, flags, result }) => {
    expect(await shown(anonymous, lookUp(handle), flags)).toEqual(result);
  });

  test('a write that declines it is carried out here', async () => {
    const request = { kind: 'create', handle: '0.NA/10.9', values: [urlValue('x')] };
    expect(verdictOf(await server.call(proven(ADMIN), request, { flags: Flag.doNotRefer }))).toBe('written');
    expect(await shown(anonymous, lookUp('0.NA/10.9'))).toEqual([1]);
  });
});
