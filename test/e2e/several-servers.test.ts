// One site of three servers, as its clients see it. The administrator's key is on only one of them.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSite } from '@hdl/client';
import { ALL_RIGHTS, encodeAdmin, encodeGroup, makeValue } from '@hdl/core';
import { serverPosition } from '@hdl/core/node';
import { beforeAll, expect, test } from 'vitest';
import { createBlock, resultLines, scratchFile } from '../support/batch.ts';
import { hdl } from '../support/hdl.ts';
import { resolverFor } from '../support/private-root.ts';
import { lookUp } from '../support/scripted-server.ts';
import { makeServer, startServer } from '../support/servers.ts';
import { namesIn } from '../support/stores.ts';

const positions = [0, 1, 2];
const positionOf = (handle) => serverPosition(handle, 2, positions.length);
const namesUnder = (stem) => Array.from({ length: 30 }, (_, n) => `${stem}${n}`);
const nameAt = (position, stem) => namesUnder(stem).find((handle) => positionOf(handle) === position);
const sortedLines = (text) => text.trimEnd().split('\n').sort();
let source, parts, running, resolver, keyFile;

const asAdmin = (...args) => hdl([...args, '--site', parts[1].dir, '--id', '300:12345/ADMIN', '--key', keyFile]);
const create = (handle, values) => resolver.send({ kind: 'create', handle, values }, { credentials: source.admin });

beforeAll(async () => {
  [source, ...parts] = await Promise.all([makeServer(), ...positions.map(() => makeServer())]);
  keyFile = join(source.dir, 'admpriv.bin');
  expect((await hdl(['splitserver', source.dir, ...parts.map(({ dir }) => dir), '--yes'])).status).toBe(0);
  running = await Promise.all(parts.map(({ dir }) => startServer(dir)));
  resolver = resolverFor({ sites: [await loadSite(parts[0].dir)] });
});

test('a batch takes each handle to the server that its hash picks, and list gathers them all', async () => {
  const handles = namesUnder('12345/H');
  expect(new Set(handles.map(positionOf))).toEqual(new Set(positions));
  const changes = handles.map((handle) => `MODIFY ${handle.toLowerCase()}\n1 URL 1 1110 UTF8 moved\n\n`);
  const file = scratchFile([...handles.map((handle) => createBlock(handle)), ...changes].join(''));
  const { status, stdout } = await asAdmin('genericbatch', file);
  expect([status, resultLines(stdout).length]).toEqual([0, 60]);

  const all = [...handles, '12345/ADMIN'].sort();
  for (const position of positions) {
    const stored = (await namesIn(parts[position].dir)).sort();
    expect(stored).toEqual(all.filter((handle) => positionOf(handle) === position));
  }
  expect(sortedLines((await asAdmin('list', '12345')).stdout)).toEqual(all);
  expect((await asAdmin('list', '-s', '12345')).stdout.match(/"moved"/g)).toHaveLength(30);
});

test('any one address leads to every handle, while a server refuses those of the others', async () => {
  const holder = positionOf('12345/ADMIN');
  const other = (holder + 1) % positions.length;
  expect((await hdl(['qresolver', '12345/admin', '--site', `127.0.0.1:${parts[other].port}`])).status).toBe(0);
  expect((await resolver.send(lookUp('12345/ADMIN'), { serverPosition: other })).code).toBe(301);
});

test('home-na homes a prefix on every server', async () => {
  expect((await hdl(['home-na', '12345/ADMIN', 300, keyFile, '127.0.0.1', parts[2].port, '0.NA/77'])).status).toBe(0);
  for (const position of positions) expect((await resolver.send(lookUp(nameAt(position, '77/')))).code).toBe(100);
});

test('a secret key and a group count on the servers beside their own', async () => {
  const member = { handle: nameAt(0, '12345/member'), index: 300, secret: Buffer.from('a secret') };
  const group = { handle: nameAt(1, '12345/group'), index: 200 };
  const handle = nameAt(2, '12345/shared');
  await create(member.handle, [makeValue(300, 'HS_SECKEY', member.secret)]);
  await create(group.handle, [makeValue(200, 'HS_VLIST', encodeGroup([member]))]);
  await create(handle, [makeValue(100, 'HS_ADMIN', encodeAdmin({ ...group, rights: ALL_RIGHTS }))]);
  const remove = (credentials) => resolver.send({ kind: 'delete', handle }, { credentials });
  expect((await remove({ ...member, secret: Buffer.from('a guess') })).code).toBe(403);
  expect(await remove(member)).toEqual({ kind: 'done' });
});

test('testtool probes every server and writes', async () => {
  copyFileSync(keyFile, join(parts[1].dir, 'admpriv.bin'));
  const { status, stdout } = await hdl(['testtool', 'all', parts[1].dir]);
  expect(stdout).not.toMatch(/PROBLEM/);
  expect(stdout).toMatch(/OK +Delete 12345/);
  expect([status, stdout.match(/\*PASS\*/g).length]).toEqual([0, 9]);
});

test('a list fails, and does not come out short, when one server is down', async () => {
  const down = positionOf('12345/ADMIN') === 2 ? 1 : 2;
  await running[down].stop();
  expect(await asAdmin('list', '12345')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`127.0.0.1:${parts[down].port}`),
  });
});
