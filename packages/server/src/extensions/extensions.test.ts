import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseDct } from '@hdl/core';
import { beforeAll, expect, test } from 'vitest';
import { projectRoot, until } from '../../../../test/support/hdl.ts';
import { outcome, restHelpers } from '../../../../test/support/rest.ts';
import { makeServer, readLog, refusalToStart, startServer } from '../../../../test/support/servers.ts';
import { withStore } from '../../../../test/support/stores.ts';
import { urlJson } from '../../../../test/support/values.ts';

const manual = readFileSync(join(projectRoot, 'docs/api.md'), 'utf8').split('\n## Extensions')[1];
const example = (language) => manual.split(`\`\`\`${language}\n`)[1].split('```')[0];
const DELETED = '/api/extensions/tombstones/deleted';
const UNRELIABLE = `export default (hdl) => {
  const heard = [];
  let failures = 2;
  hdl.onChange(({ action, handle }) => {
    if (failures-- > 0) throw new Error('not yet');
    heard.push(action + ' ' + handle);
  });
  hdl.route('GET', '/', () => ({ json: heard }));
  hdl.route('GET', '/crash', () => { throw new Error('an inner secret'); });
  hdl.route('POST', '/echo', async (request) => ({ status: 201, body: request.query.get('q') + (await request.json()) }));
  hdl.onStop(() => hdl.log.info('stopping'));
};`;

let server, running, rest;

beforeAll(async () => {
  const { extensions } = parseDct(`{ ${example('dct')} }`);
  server = await makeServer({
    serverConfig: { extensions: { ...extensions, unreliable: { module: 'unreliable.mjs' } } },
  });
  writeFileSync(join(server.dir, 'tombstones.mjs'), example('js'));
  writeFileSync(join(server.dir, 'unreliable.mjs'), UNRELIABLE);
  running = await startServer(server.dir);
  rest = await restHelpers(server);
});

const listed = async (handle) => (await rest.anonymous('GET', `${DELETED}/${handle}`)).json;

test("the manual's example notes a delete, and shows its list only to a server admin", async () => {
  await rest.put('12345/report', [urlJson('x')]);
  expect((await rest.anonymous('GET', `${DELETED}/12345/report`)).status).toBe(404);
  await rest.root('DELETE', '/api/handles/12345/report');
  expect(await until(() => listed('12345/report'))).toMatchObject({ contact: 'desk@library.example' });
  expect(outcome(await rest.anonymous('GET', DELETED))).toEqual([401, 402]);
  expect((await (await rest.makeUser('12345/user')).send('GET', DELETED)).status).toBe(403);
  expect((await rest.root('GET', DELETED)).json).toEqual(['12345/REPORT']);
});

test('a listener that throws gets the same change again, and misses none', async () => {
  const heard = async () => (await rest.anonymous('GET', '/api/extensions/unreliable')).json;
  await until(async () => (await heard()).length >= 3);
  expect(await heard()).toEqual(['create 12345/report', 'delete 12345/report', 'create 12345/user']);
});

test('a handler gets the query and the body, and its failure stays in the log', async () => {
  expect(await rest.anonymous('POST', '/api/extensions/unreliable/echo?q=a', { body: ['b'] })).toMatchObject({
    status: 201,
    text: 'ab',
  });
  const crash = await rest.anonymous('GET', '/api/extensions/unreliable/crash');
  expect([...outcome(crash), crash.text.includes('inner secret')]).toEqual([500, 2, false]);
  await until(() => readLog(server.dir, 'error').includes('an inner secret'), 'the log line');
});

test('what a tool changed while the server was down is told after the restart, and nothing twice', async () => {
  await running.stop();
  expect(readLog(server.dir, 'error')).toContain('Extension unreliable: stopping');
  await withStore(server.dir, (store) => store.write({ action: 'delete', handle: '12345/user', author: 'a tool' }));
  await startServer(server.dir);
  await until(() => listed('12345/user'));
  expect(readFileSync(join(server.dir, 'extensions/tombstones/deleted.jsonl'), 'utf8').trim().split('\n')).toHaveLength(
    2,
  );
});

test('extensions that cannot load stop the start, and are all named', async () => {
  const extensions = {
    missing: { module: 'none.mjs' },
    bare: {},
    '../up': { module: 'x.mjs' },
    wrong: { module: 'wrong.mjs' },
  };
  const { dir } = await makeServer({ serverConfig: { extensions } });
  writeFileSync(join(dir, 'wrong.mjs'), "export default (hdl) => hdl.route('GET', 'report', () => ({}));");
  const reason = await refusalToStart(dir);
  for (const complaint of [
    'There is no file',
    '"bare" needs "module"',
    'cannot name an extension',
    'must look like /report',
  ])
    expect(reason).toContain(complaint);
});
