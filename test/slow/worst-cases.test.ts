// No request within the limits holds the event loop. Work inside native code, such as JSON.parse, is not counted.
import { readFileSync } from 'node:fs';
import { decodeSiteFile, makeValue } from '@hdl/core';
import { readXml } from '@hdl/core/xml';
import { beforeAll, expect, test } from 'vitest';
import { busiestTurnOf } from '../support/counted-work.ts';
import { until } from '../support/hdl.ts';
import { signIn } from '../support/http.ts';
import { keyValue } from '../support/private-root.ts';
import { restServer } from '../support/rest.ts';
import { readLog } from '../support/servers.ts';
import { askAs } from '../support/wire.ts';
import { BODIES, INCLUDED, NAMES, operationsOn, RECORDS, routesFor, usesOf } from '../support/worst-cases.ts';

/** A template's match cannot pause, and at its limit runs nearly this many. */
const MOST_BLOCKS = 10_000_000;

let server;
const create = (handle, values) => askAs(server.port, server.admin, { kind: 'create', handle, values });

beforeAll(async () => {
  server = await restServer({ serverConfig: { template_delimiter: '@' } });
  server.site = decodeSiteFile(readFileSync(`${server.dir}/siteinfo.json`));
  server.admin.publicKeyValue = keyValue(1, server.admin.key);
  await create('12345/included', INCLUDED);
  await create('12345/stranger', [makeValue(300, 'HS_SECKEY', 's')]);
});

async function expectBounded(what, send) {
  let answer;
  const { blocks, busiest } = await busiestTurnOf(async () => {
    answer = await send();
  });
  expect.soft(blocks, `${what.slice(0, 60)}, mostly ${busiest}`).toBeLessThan(MOST_BLOCKS);
  return answer;
}

async function expectRouteBounded(method, path, options?) {
  // One of the routes ends the session.
  const send = await signIn(server.httpPort, server.admin);
  const { status } = await expectBounded(`${method} ${path}`, () => send(method, path, options));
  expect.soft(status, `${method} ${path.slice(0, 60)}`).toBeLessThan(500);
}

test('work that does not pause is noticed', async () => {
  const [{ data }] = RECORDS['many elements']();
  const { blocks } = await busiestTurnOf(() => Array.from({ length: 8 }, () => readXml(`${data}`)));
  expect(blocks).toBeGreaterThan(MOST_BLOCKS);
});

test.each(Object.keys(RECORDS))('every use of a record with %s', async (shape) => {
  for (const [use, send] of Object.entries(usesOf(server, '12345/worst', RECORDS[shape](server)))) {
    const { code, status } = await expectBounded(use, send);
    if (['create', 'resolve', 'delete'].includes(use)) expect(code, use).toBe(1);
    // A request that is refused at the door would prove nothing.
    if (/REST|search|restore|history|undo|page/.test(use)) expect(status, use).toBeLessThan(300);
  }
});

test.each(Object.keys(NAMES))('every operation and route with a name of %s', async (shape) => {
  const name = NAMES[shape];
  for (const operation of operationsOn(name)) {
    await expectBounded(operation.kind, () => askAs(server.port, server.admin, operation));
  }
  if (name.length > 8192) return;
  for (const [method, path] of [...routesFor(name), ['GET', `/${name}`]]) await expectRouteBounded(method, path);
});

test.each(Object.keys(BODIES))('every route with a body of %s', async (shape) => {
  const [type, body] = BODIES[shape];
  for (const [method, path] of routesFor('12345/worst').filter(([verb]) => verb.startsWith('P'))) {
    await expectRouteBounded(method, path, { body, headers: { 'content-type': type } });
  }
});

test('the templates of all includes draw on one budget', async () => {
  expect((await server.anonymous('GET', '/12345/included@1')).status).toBe(302);
  await create('12345/including', RECORDS['many includes']());
  await server.anonymous('GET', '/12345/including');
  await until(() => readLog(server.dir, 'error').includes('more than 50,000 elements'), 'the limit in the log');
});

test('a long history of a large record is read and undone a little at a time', async () => {
  const from = new Date().toISOString();
  const [handle, values] = ['12345/busy', RECORDS['many values']()];
  await create(handle, values);
  for (let ttl = 0; ttl < 60; ttl++) {
    await askAs(server.port, server.admin, {
      kind: 'modifyValues',
      handle,
      values: values.map((value) => ({ ...value, ttl })),
    });
  }
  await expectRouteBounded('GET', `/api/history/${handle}`);
  await expectRouteBounded('POST', `/api/undo?author=${server.admin.handle}&from=${from}`);
  expect(await server.urlOf(handle)).toBeUndefined();
});
