// A limit on the size of a process's files stands in for a full disk. It can be set and lifted while the process runs.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { askInterface } from '@hdl/client';
import { describe, expect, test } from 'vitest';
import { exportOf, manyRecords, storeLines } from '../support/exports.ts';
import { binary, editConfig, hdl, launch, scratchFolder, until } from '../support/hdl.ts';
import { lacks } from '../support/needs.js';
import { restHelpers } from '../support/rest.ts';
import { launchServer, makeServer, readLog } from '../support/servers.ts';
import { urlJson } from '../support/values.ts';

const limitFiles = ({ child }, bytes) => execFileSync('prlimit', [`--pid=${child.pid}`, `--fsize=${bytes}:`]);
const hdlWithin = (bytes, args, options?) =>
  launch('prlimit', [`--fsize=${bytes}`, process.execPath, binary, ...args], options).ended;

describe.skipIf(lacks('prlimit'))('on a full disk', () => {
  test('the server refuses writes, serves reads, names the cause, and goes on when there is room', async () => {
    const site = await makeServer();
    const server = await launchServer(site.dir);
    const { root, anonymous, urlOf } = await restHelpers(site);
    const addressOf = (n) => `https://example.org/${n}/`.padEnd(8000, 'x');
    const statuses = [];
    const writeSome = () =>
      Promise.all(
        Array.from({ length: 8 }, async () => {
          const n = statuses.push(0) - 1;
          statuses[n] = (await root('PUT', `/api/handles/12345/${n}`, { body: [urlJson(addressOf(n))] })).status;
        }),
      );
    const health = async () => (await anonymous('GET', '/api/health')).status;

    await writeSome();
    limitFiles(server, 1 << 20);
    await until(async () => (await writeSome()) && statuses.includes(500), 'the disk to fill');
    await writeSome();
    expect(new Set(statuses)).toEqual(new Set([201, 500]));
    expect([await urlOf('12345/0'), await health()]).toEqual([addressOf(0), 503]);
    await until(() => /handles\.sqlite.*disk is full/s.test(readLog(site.dir, 'error')), 'the cause in the log');

    limitFiles(server, 'unlimited');
    await writeSome();
    expect([statuses.slice(-8), await health()]).toEqual([Array(8).fill(201), 200]);

    await server.stop('SIGKILL');
    await launchServer(site.dir);
    for (const [n, status] of statuses.entries()) {
      expect(await urlOf(`12345/${n}`)).toBe(status === 201 ? addressOf(n) : undefined);
    }
    expect(await hdl(['dbtool', 'check', site.dir])).toMatchObject({ status: 0 });
  });

  test('the server answers without its logs, and then says how many lines it lost', async () => {
    const site = await makeServer();
    const server = await launchServer(site.dir);
    const { anonymous } = await restHelpers(site);
    const read = async () => (await anonymous('GET', '/api/handles/12345/ADMIN')).status;
    await until(() => readLog(site.dir, 'access'), 'the access log');

    limitFiles(server, 10);
    expect(await read()).toBe(200);
    await until(() => /Cannot write.*error\.log/i.test(server.output().stderr), 'a complaint');
    limitFiles(server, 'unlimited');
    expect(await read()).toBe(200);
    await until(() => /\d+ lines could not be written to .*access\.log/.test(readLog(site.dir, 'error')), 'the count');
  });

  test('a backup and an import fail, name the cause and leave nothing half written', async () => {
    const [{ dir }, folder] = [await makeServer(), scratchFolder()];
    await storeLines(dir, manyRecords(3000));
    const before = await exportOf(dir);
    const failure = { status: 1, stderr: expect.stringMatching(/disk is full/) };

    expect(await hdlWithin(100_000, ['dbtool', 'backup', dir, join(folder, 'backup.sqlite')])).toMatchObject(failure);
    expect(readdirSync(folder)).toEqual([]);
    expect(await hdlWithin(100_000, ['dbtool', 'import', dir, '-'], { input: manyRecords(3000, 'M') })).toMatchObject(
      failure,
    );
    expect((await exportOf(dir)).split('\n')).toEqual(expect.arrayContaining(before.split('\n')));
    expect(await hdl(['dbtool', 'check', dir])).toMatchObject({ status: 0 });
  });
});

test.skipIf(!existsSync('/dev/full'))('serves while the disk of its logs is full', async () => {
  const { dir, port } = await makeServer();
  editConfig(dir, (config) => Object.assign(config, { interfaces: ['hdl_tcp'], log_save_config: {} }));
  mkdirSync(join(dir, 'logs'));
  for (const name of ['access.log', 'error.log']) symlinkSync('/dev/full', join(dir, 'logs', name));
  const running = await launchServer(dir);
  await until(() => running.output().stderr.includes('the disk is full'), 'a word about the disk');
  const { reply } = await askInterface({ protocol: 'TCP', address: '127.0.0.1', port }, { kind: 'getSiteInfo' });
  expect(reply.kind).toBe('site');
});
