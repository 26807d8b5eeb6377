import { execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { chmodSync, cpSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSite } from '@hdl/client';
import { encodeSite, makeValue } from '@hdl/core';
import { beforeAll, describe, expect, test } from 'vitest';
import { recordsOf } from '../support/batch.ts';
import { atEnd, editConfig, fixture, freePorts, hdl, scratchFolder } from '../support/hdl.ts';
import { lacks } from '../support/needs.js';
import { clientDirectory, resolverFor } from '../support/private-root.ts';
import { startAndPull } from '../support/replication.ts';
import { configure, editSite, makeServer, runningServer } from '../support/servers.ts';
import { databaseWithTables, sqlKeys, useStorage } from '../support/stores.ts';

let server;
let resolver;
let site;
beforeAll(async () => {
  server = await runningServer({ serverConfig: { auto_homed_prefixes: ['12345', '0.NA'] } });
  site = await loadSite(server.dir);
  resolver = resolverFor({ sites: [site] });
});

async function put(handle, values) {
  await resolver.send({ kind: 'delete', handle }, { credentials: server.admin });
  const reply = await resolver.send({ kind: 'create', handle, values }, { credentials: server.admin });
  expect(reply.kind).toBe('created');
}

/** The running server's directory, to be spoilt. */
function copyOfDirectory() {
  const dir = scratchFolder();
  // Closing one of the store's files in this process would drop the server's locks on it.
  execFileSync('cp', ['-Rp', `${server.dir}/.`, dir]);
  return dir;
}

test('all passes on a sound independent service, skips the root and leaves nothing behind', async () => {
  const { status, stdout, stderr } = await hdl(['testtool', 'ALL'], { cwd: server.dir });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('*****Begin Server Test*****\nSERVER: 127.0.0.1\n');
  for (const name of [`TCP:${server.port}`, `UDP:${server.port}`, `HTTP:${server.httpPort}`]) {
    expect(stdout).toContain(`\n${name}\t\t\t***PASS***\n`);
  }
  expect(stdout).toMatch(/avg:[\d.]+ms\/loss:0%.*Create.*Add.*Modify.*Remove.*Delete.*root is not contacted/s);
  expect(stdout).toContain('is the one at 300:');
  expect(stdout).not.toMatch(/WARNING|PROBLEM/);
  expect(await (await recordsOf(server)).list()).toEqual(['12345/ADMIN']);
});

test('an unknown mode is wrong usage', async () => {
  expect(await hdl(['testtool', 'some'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('client, server'),
  });
});

describe('server', () => {
  test('says that a stopped server does not answer', async () => {
    const { dir, port } = await makeServer();
    const { status, stdout, stderr } = await hdl(['testtool', 'server', join(dir, 'config.dct')]);
    expect(status).toBe(1);
    expect(stderr).toContain(`TCP:${port}\t\t\t***FAIL***  CANNOT_CONNECT_TO_SERVER\n`);
    expect(stdout.match(/PROBLEM.*\n.*/g)).toEqual([expect.stringContaining('Fix: Start it: hdl server')]);
  });

  test.each([
    {
      spoil: (dir) => configure({ dir }, { server_admins: ['300:0.NA/$PREFIX', '12345/ADMIN'], storage_type: 'x' }),
      says: /PROBLEM.*placeholder \$PREFIX.*PROBLEM.*"storage_type".*Write "300:12345\/ADMIN"/s,
    },
    {
      spoil: (dir) => editConfig(dir, (config) => Object.assign(config.hdl_tcp_config, { bind_address: '192.0.2.1' })),
      says: /192.0.2.1, which is not an address of this machine.\n +Fix: Bind to 0.0.0.0/,
    },
    {
      spoil: (dir) => editSite(dir, ({ servers }) => Object.assign(servers[0].interfaces[0], { port: 1 })),
      says: /offers TCP on port 1, which is not served.*TCP 127.0.0.1:1 does not answer.*though the server does at/s,
    },
    { spoil: (dir) => cpSync(join(dir, 'admpriv.bin'), join(dir, 'privkey.bin')), says: /privkey.bin does not match/ },
    {
      spoil: (dir) => {
        cpSync(join(dir, 'privkey.bin'), join(dir, 'admpriv.bin'));
        chmodSync(join(dir, 'admpriv.bin'), 0o644);
      },
      says: /chmod 600.*admpriv.bin does not match the one at 300:12345\/ADMIN/s,
    },
    {
      spoil: (dir) => cpSync(fixture('tls/p256-certificate.pem'), join(dir, 'serverCertificate.pem')),
      says: /serverCertificate.pem is not for the key in the site record/,
    },
    {
      spoil: (dir) => configure({ dir }, { auto_homed_prefixes: ['12345', '678'] }),
      says: /0.NA\/678 is not homed.*Homed here: .*0.NA\/12345.*\n +Fix: Restart/,
    },
  ])('finds $says', async ({ spoil, says }) => {
    const dir = copyOfDirectory();
    spoil(dir);
    expect(await hdl(['testtool', 'server', dir])).toMatchObject({ status: 1, stdout: expect.stringMatching(says) });
  });

  test.skipIf(lacks('PostgreSQL'))('finds rows that another program put into SQL in lower case', async () => {
    const database = await databaseWithTables('PostgreSQL');
    const { dir } = await useStorage(await makeServer(), sqlKeys(database));
    await database.run("insert into handles (handle, idx, type, data) values ('12345/lower', 1, 'URL', 'x')");
    const { stdout } = await hdl(['testtool', 'server', dir]);
    expect(stdout).toMatch(/PROBLEM Stored in lower case.*1 of 2 handles, such as 12345\/lower/);
  });

  test('warns of records that anyone, or only a server admin, can change', async () => {
    await put('12345/open', [makeValue(1, 'URL', 'https://example.org/', { permissions: 0b0111 })]);
    const { status, stdout } = await hdl(['testtool', 'server', server.dir]);
    await resolver.send({ kind: 'delete', handle: '12345/open' }, { credentials: server.admin });
    expect(status).toBe(0);
    expect(stdout).toMatch(/publicly writable: 1 of 2 handles, such as 12345\/open.*Without HS_ADMIN.*12345\/open/s);
  });
});

describe('with a private root', () => {
  let configDir;
  beforeAll(() => {
    configDir = clientDirectory(site, { config: { auto_update_root_info: 'no' } });
  });
  const testtool = (...args) => hdl(['testtool', ...args, '--config-dir', configDir]);
  const register = (changes) => {
    const registered = { ...site, servers: [{ ...site.servers[0], ...changes }] };
    return put('0.NA/12345', [makeValue(1, 'HS_SITE', encodeSite(registered))]);
  };

  test.each([
    { changes: {}, says: /OK +The prefix record 0.NA\/12345 leads to this server/ },
    {
      changes: { address: '127.0.0.2' },
      says: /says 127.0.0.2 .* this server is 127.0.0.1.*\n +Fix: Send a new sitebndl/,
    },
    { changes: { publicKey: readFileSync(fixture('samples/server-v9/pubkey.bin')) }, says: /PROBLEM.*has another key/ },
  ])('server compares the prefix record: $says', async ({ changes, says }) => {
    await register(changes);
    const dir = copyOfDirectory();
    configure({ dir }, { independent: 'no' });
    const { stdout } = await testtool('server', dir);
    expect(stdout).toMatch(says);
    expect(stdout).toContain('outside clients will not reach the server');
  });

  test("client tries the root, or a prefix's own service, and measures loss", async () => {
    const relay = createSocket('udp4').bind(0, '127.0.0.1');
    atEnd(() => relay.close());
    await once(relay, 'listening');
    let [requests, client] = [0, undefined];
    relay.on('message', (datagram, from) => {
      if (from.port === server.port) return relay.send(datagram, client.port, client.address);
      client = from;
      if (requests++ % 2 === 0) relay.send(datagram, server.port, '127.0.0.1');
    });
    await register({ interfaces: [{ query: true, admin: false, protocol: 0, port: relay.address().port }] });

    expect(await testtool('client')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`TCP:${server.port}`),
    });
    const { status, stdout } = await testtool('client', '0.NA/12345', '--json', '--timeout', 1000);
    expect(status).toBe(1);
    expect(JSON.parse(stdout).tests[0].probes).toMatchObject([{ protocol: 'UDP', passed: false, lossPercent: 50 }]);
    expect(await testtool('client', '999')).toMatchObject({ status: 1, stdout: expect.stringContaining('999') });
  });
});

test('a mirror that set-up made follows its primary, and shows its lag and last error', async () => {
  const dir = join(scratchFolder(), 'mirror');
  const [port, httpPort] = await freePorts(2);
  const answers = [
    'n',
    '',
    '',
    port,
    httpPort,
    '',
    '',
    '127.0.0.1',
    1,
    '127.0.0.1',
    server.port,
    '',
    '',
    'Org',
    '',
    '',
    'a@example.org',
    '',
    'n',
    'n',
  ];
  const args = ['setup-server', dir, '--mirror', '--independent', '--admin-key', join(server.dir, 'admpriv.bin')];
  expect(await hdl(args, { input: `${answers.join('\n')}\n` })).toMatchObject({ status: 0 });
  expect(readFileSync(join(dir, 'txnsrcsv.bin'))).toEqual(encodeSite(site));
  const mirror = await startAndPull({ dir });

  const following = await hdl(['testtool', 'all', dir]);
  expect(following.stdout).toMatch(/OK +Replication from .*the lag is \d+ s.*Only a primary server takes writes/s);
  expect(following.status).toBe(0);

  const closed = [{ query: true, admin: true, protocol: 1, port: 1 }];
  writeFileSync(
    join(dir, 'txnsrcsv.bin'),
    encodeSite({ ...site, servers: [{ ...site.servers[0], interfaces: closed }] }),
  );
  await mirror.replication.pullNow();
  const cutOff = await hdl(['testtool', 'server', dir]);
  expect(cutOff).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/PROBLEM Replication.*last error.*refused/),
  });
  await mirror.stop();
});

describe('write', () => {
  test('asks where admpriv.bin is', async () => {
    const dir = copyOfDirectory();
    renameSync(join(dir, 'admpriv.bin'), join(dir, 'moved.bin'));
    expect(await hdl(['testtool', 'write', dir], { input: `${join(dir, 'moved.bin')}\n` })).toMatchObject({
      status: 0,
    });
    expect(await hdl(['testtool', 'write', dir])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('--key'),
    });
  });

  test.each([
    { flags: () => ['--prefix', '678'], says: /Error\(301\).*\n +Fix: Home the prefix/ },
    { flags: () => ['--key', join(server.dir, 'privkey.bin')], says: /does not match the one at 300:12345\/ADMIN/ },
  ])('fails: $says', async ({ flags, says }) => {
    const result = await hdl(['testtool', 'write', server.dir, ...flags()]);
    expect(result).toMatchObject({ status: 1, stdout: expect.stringMatching(says) });
  });
});

describe('server-perf-test', () => {
  test("prints Handle.Net's lines and the percentiles", async () => {
    const { status, stdout, stderr } = await hdl([
      'server-perf-test',
      '12345/ADMIN',
      20,
      3,
      join(server.dir, 'siteinfo.json'),
    ]);
    expect(status).toBe(0);
    expect(stderr).toMatch(
      /^ {2}milliseconds: \d+\n {2}seconds: \d+\n {2}req\/second: [\d.]+\n {2}successes: 60\n {2}failures: 0\n$/,
    );
    expect(stdout).toMatch(/p50 [\d.]+ ms, p90 [\d.]+ ms, p99 [\d.]+ ms/);
  });

  test('counts a missing handle as failures', async () => {
    const args = ['12345/none', 5, 2, '--site', server.dir, '--protocol', 'tcp', '--json'];
    const { status, stdout } = await hdl(['server-perf-test', ...args]);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      successes: 0,
      failures: 10,
      firstFailure: expect.stringContaining('100'),
    });
  });

  test('stops at once when the server does not answer', async () => {
    const { dir } = await makeServer();
    const result = await hdl(['server-perf-test', '12345/ADMIN', '--site', dir]);
    expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('refused') });
  });
});
