import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSite } from '@hdl/client';
import { encodeSite, makeValue } from '@hdl/core';
import { encodePrivateKeyFile } from '@hdl/core/node';
import { beforeAll, expect, test } from 'vitest';
import { testClientCommands } from '../support/client-commands.ts';
import { freePorts, hdl, scratchFolder } from '../support/hdl.ts';
import { resolverFor } from '../support/private-root.ts';
import { runningServer } from '../support/servers.ts';

let server, site, resolver;
const create = (handle, values) => resolver.send({ kind: 'create', handle, values }, { credentials: server.admin });

beforeAll(async () => {
  server = await runningServer();
  site = await loadSite(server.dir);
  resolver = resolverFor({ sites: [site] });
});

testClientCommands(() => server);

test('qresolver filters, prints JSON, and shows restricted values to an administrator', async () => {
  await create('12345/é x', [
    makeValue(1, 'URL', 'u'),
    makeValue(2, 'EMAIL', 'e'),
    makeValue(3, 'NOTE', 'n', { permissions: 0b1100 }),
  ]);
  const indexes = async (...args) => {
    const { stdout, stderr } = await hdl(['qresolver', ...args, `${server.url}/12345/%C3%A9%20x?noredirect`, '--json']);
    expect(stderr).toBe('');
    return JSON.parse(stdout).values.map(({ index }) => index);
  };
  expect(await indexes('--site', `localhost:${server.port}`, '--authoritative', '--certified')).toEqual([1, 2]);
  expect(await indexes('--site', join(server.dir, 'siteinfo.json'), '--type', 'email')).toEqual([2]);
  expect(await indexes(...server.asAdmin, '-i', 1, '-i', 3)).toEqual([1, 3]);
});

test('trace shows its messages also with --json, and fails for a missing handle', async () => {
  const { status, stdout, stderr } = await hdl(['trace', '12345/none', '--json', '--site', server.dir]);
  expect([status, JSON.parse(stdout)]).toEqual([1, { responseCode: 100, handle: '12345/none' }]);
  expect(stderr).toContain('received HDL-UDP response: Error(100): HANDLE NOT FOUND');
});

test('list prints JSON', async () => {
  expect((await hdl(['home-na', '555', ...server.asAdmin])).status).toBe(0);
  await create('555/a', [makeValue(1, 'URL', 'u')]);
  const listed = JSON.parse((await hdl(['list', '555', '-s', '--json', ...server.asAdmin])).stdout);
  expect(listed).toMatchObject({ handles: [{ handle: '555/a', values: [{ type: 'URL' }] }], summary: { count: 1 } });
});

test('delete prints JSON', async () => {
  await create('12345/gone', []);
  const { status, stdout } = await hdl(['delete', '-', '--json', ...server.asAdmin], {
    input: '12345/gone\n12345/gone',
  });
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toEqual({
    handles: [{ handle: '12345/gone' }, { handle: '12345/gone', failure: expect.stringContaining('Error(100)') }],
    summary: { deleted: 1, failed: 1 },
  });
});

test('getsiteinfo writes to standard output', async () => {
  expect((await hdl(['getsiteinfo', '127.0.0.1', server.port, '-'])).bytes).toEqual(encodeSite(site));
});

test('delete takes a passphrase and then the handles from one pipe', async () => {
  const keyFile = join(scratchFolder(), 'key.bin');
  writeFileSync(keyFile, await encodePrivateKeyFile(server.admin.key, Buffer.from('open')));
  const handles = Array.from({ length: 600 }, (_, n) => `12345/piped-${n}`);
  await Promise.all(handles.map((handle) => create(handle, [])));
  const result = await hdl(['delete', '12345/ADMIN', 300, keyFile, '-', '--site', server.dir], {
    input: ['open', ...handles].join('\n'),
  });
  expect(result).toMatchObject({ status: 0, stdout: handles.map((handle) => `deleted ${handle}\n`).join('') });
});

test.each([
  { args: () => ['create', '12345/x', '--site', server.dir], status: 2, complaint: 'needs an identity' },
  { args: () => ['create', ...server.asAdmin], status: 2, complaint: 'Usage: hdl create' },
  { args: () => ['delete', '12345/x', ...server.asAdmin], status: 1, complaint: 'Name a file that lists the handles' },
  { args: () => ['list', '999', ...server.asAdmin], status: 1, complaint: 'Error(301)' },
  {
    args: () => ['home-na', '12345/NOBODY', 300, join(server.dir, 'admpriv.bin'), '127.0.0.1', server.port, '9'],
    status: 1,
    complaint: 'Error: Error(400)',
  },
  {
    args: () => ['delete', '12345/ADMIN', join(server.dir, 'admpriv.bin'), '-'],
    status: 2,
    complaint: "The key's index is missing",
  },
  { args: () => ['home-na', '127.0.0.1', '0.NA/9', ...server.asAdmin], status: 2, complaint: 'The port is missing' },
  { args: () => ['server-perf-test', '12345/x', 0, '--site', server.dir], status: 2, complaint: 'of 1 or more' },
  { args: () => ['qresolver', '12345/x', '--index', 'x'], status: 2, complaint: '--index\nExpected an integer' },
  {
    args: () => ['docheckpoint', server.dir, '12345/ADMIN', 'x', 'SECRET', 's'],
    status: 2,
    complaint: 'not a whole number',
  },
  { args: () => ['getsiteinfo', '127.0.0.1', 'http', 'x'], status: 2, complaint: 'is not a port' },
  { args: () => ['qresolver', '12345/x', '--site', 'nowhere'], status: 2, complaint: 'neither a server directory' },
])('a command fails with: $complaint', async ({ args, status, complaint }) => {
  expect(await hdl(args())).toMatchObject({ status, stderr: expect.stringContaining(complaint) });
});

test('getsiteinfo names a closed port and writes nothing', async () => {
  const [[port], file] = [await freePorts(1), join(scratchFolder(), 'site.bin')];
  const { status, stderr } = await hdl(['getsiteinfo', '127.0.0.1', port, file]);
  expect([status, stderr, existsSync(file)]).toEqual([
    1,
    expect.stringContaining(`${port}: connection refused`),
    false,
  ]);
});
