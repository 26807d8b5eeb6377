// The operations that only HTTP offers.
import { makeValue, Right } from '@hdl/core';
import { beforeAll, expect, test } from 'vitest';
import { until } from '../../../../test/support/hdl.ts';
import { restHelpers } from '../../../../test/support/rest.ts';
import { readLog } from '../../../../test/support/servers.ts';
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

const handle = '12345/report';
const callers = {
  stranger: anonymous,
  'search account': { kind: 'anonymous', hasSearchAccount: true },
  impostor: unproven(ADMIN),
  reader: proven(ANN),
  watcher: proven(BOB),
  admin: proven(ADMIN),
};
const [SIGN_IN, FAILED, NO] = ['authenticationNeeded', 'authenticationFailed', 'notAuthorized'];
let server;

beforeAll(async () => {
  server = await serviceOf({ serverConfig: { status_handle_admins: ['300:12345/bob'] } });
  const hidden = makeValue(2, '10320/loc', '<locations/>', { permissions: 0b1100 });
  for (const address of ['old', 'new'])
    await server.given([urlValue(address), hidden, adminValue(ANN, Right.readValues)], handle);
});

test.each([
  [{ kind: 'search', query: { conditions: [] }, page: {} }, [SIGN_IN, 'found', FAILED, NO, NO, 'found']],
  [{ kind: 'readHistory', handle }, [SIGN_IN, SIGN_IN, FAILED, 'history', NO, 'history']],
  [
    { kind: 'restore', handle, point: { side: 'before' }, dryRun: true },
    [SIGN_IN, SIGN_IN, FAILED, NO, NO, 'restored'],
  ],
  [{ kind: 'eraseHistory', handle: '12345/other' }, [SIGN_IN, SIGN_IN, FAILED, NO, NO, 'erased']],
  [
    { kind: 'undo', author: '300:12345/ann', from: 0, to: 1, dryRun: true },
    [SIGN_IN, SIGN_IN, FAILED, 'undoing', NO, 'undoing'],
  ],
  [{ kind: 'checkAdmin', role: 'server' }, [SIGN_IN, SIGN_IN, FAILED, NO, NO, 'done']],
  [{ kind: 'checkAdmin', role: 'status' }, [SIGN_IN, SIGN_IN, FAILED, NO, 'done', 'done']],
  [{ kind: 'delete', handle: '12345/absent' }, [SIGN_IN, SIGN_IN, ...Array(4).fill('handleNotFound')]],
])('%j judges its caller itself', async (operation, verdicts) => {
  const outcomes = await Promise.all(Object.values(callers).map((caller) => server.call(caller, operation)));
  expect(outcomes.map(verdictOf)).toEqual(verdicts);
});

test('an included handle gives only its public values, whoever asks, and a missing one none', async () => {
  const indexesOf = async (name) =>
    (await server.call(callers.admin, { kind: 'readIncluded', handle: name })).values.map(({ index }) => index);
  expect([await indexesOf(handle), await indexesOf('12345/absent'), await indexesOf('999/x')]).toEqual([
    [1, 100],
    [],
    [],
  ]);
});

test.each([
  ['GET', '/api/search?match=URL=new', 2000],
  ['GET', `/api/history/${handle}`, 2001],
  ['POST', `/api/history/${handle}?restore=previous&dryRun=true`, 2002],
  ['DELETE', '/api/history/12345/other', 2003],
  ['POST', '/api/undo?author=nobody&from=2020-01-01', 2004],
])('%s %s is logged as operation %i', async (method, path, opCode) => {
  const { root } = await restHelpers(server);
  expect((await root(method, path)).status).toBe(200);
  await until(() => readLog(server.dir, 'access').includes(`" ${opCode} 1 `), 'its line in the access log');
});
