import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { decodeEnvelope, Flag, makeValue, Reassembly, splitIntoDatagrams } from '@hdl/core';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { editConfig, hdl, projectRoot, scratchFolder, until } from '../support/hdl.ts';
import { lookUp } from '../support/scripted-server.ts';
import { launchServer, makeServer, readLog, runningServer } from '../support/servers.ts';
import { ask, askAs, damaged, decode, encode, udpClient } from '../support/wire.ts';

const hasAddon = readdirSync(join(projectRoot, 'dist')).some((name) => name.endsWith('.node'));
const hasIPv6 = Object.values(networkInterfaces()).some((all) => all.some(({ address }) => address === '::1'));

describe.each([
  { path: 'the native addon', setting: 'yes', said: 'UDP uses the native addon' },
  { path: "Node's sockets", setting: 'no', said: "UDP uses Node's own sockets" },
])('UDP through $path', ({ setting, said }) => {
  let server;
  beforeAll(async () => {
    const made = await makeServer();
    editConfig(made.dir, (config) => {
      if (!hasIPv6) return;
      config.interfaces.push('hdl_udp6');
      config.hdl_udp6_config = { bind_address: '::1', bind_port: `${made.port}`, log_accesses: 'yes' };
    });
    server = { ...made, ...(await launchServer(made.dir, { env: { HDL_NATIVE_UDP: setting } })) };
    for (const size of [20_000, 100_000]) {
      await askAs(made.port, made.admin, {
        kind: 'create',
        handle: `12345/${size}`,
        values: [makeValue(1, 'A', Buffer.alloc(size, 7))],
      });
    }
  });

  async function repliesTo(datagrams, count, host?) {
    const client = await udpClient(server.port, host);
    client.send(...datagrams);
    await until(() => client.received.length >= count, `${count} datagrams`);
    return client.received;
  }

  test.skipIf(setting === 'yes' && !hasAddon)('the start-up message says which is in use', () => {
    expect(server.output().stdout).toContain(said);
  });

  test('a burst gets one reply each', async () => {
    const ids = Array.from({ length: 100 }, (_, n) => n + 1);
    const replies = await repliesTo(
      ids.map((requestId) => encode(lookUp('12345/ADMIN'), { requestId })),
      100,
    );
    expect(replies.map((reply) => decode(reply).requestId)).toEqual(ids);
  });

  test('a fragmented request gets a fragmented, signed reply', async () => {
    const long = encode(lookUp('12345/20000', { types: ['x'.repeat(900), 'A'] }), { flags: Flag.certify });
    const pieces = await repliesTo(splitIntoDatagrams(long).reverse(), 42);
    const reassembly = new Reassembly(decodeEnvelope(pieces[0]));
    const whole = decode(pieces.map((piece) => reassembly.add(piece)).at(-1));
    expect(whole.reply.values[0].data).toEqual(Buffer.alloc(20_000, 7));
    expect(whole.credential.length).toBeGreaterThan(256);
  });

  test('a reply too large for UDP is code 2, on which clients move to TCP', async () => {
    expect(decode((await repliesTo([encode(lookUp('12345/100000'))], 1))[0]).code).toBe(2);
  });

  test('responses and scraps get no answer', async () => {
    const sound = encode(lookUp('12345/ADMIN'), { requestId: 9 });
    const replies = await repliesTo(
      [encode(lookUp('12345/ADMIN'), { responseCode: 1 }), sound.subarray(0, 30), Buffer.of(1), sound],
      1,
    );
    expect(replies.map((reply) => decode(reply).requestId)).toEqual([9]);
  });

  test('it keeps answering after damaged messages', async () => {
    const client = await udpClient(server.port);
    for (const bytes of fc.sample(damaged, 500)) client.send(bytes);
    expect(decode((await repliesTo([encode(lookUp('12345/ADMIN'))], 1))[0]).code).toBe(1);
    expect(readLog(server.dir, 'error')).not.toMatch(/" 75 /);
  });

  test.skipIf(!hasIPv6)('IPv6 is answered, and logged with its address', async () => {
    expect(decode((await repliesTo([encode(lookUp('12345/ADMIN'))], 1, '::1'))[0]).code).toBe(1);
    await until(() => /^::1 UDP/m.test(readLog(server.dir, 'access')), 'the log line');
  });
});

test('a second server on the directory is refused', async () => {
  const server = await runningServer();
  const second = await hdl(['server', server.dir]);
  expect([second.status, (await ask(server.port, encode(lookUp('12345/ADMIN')))).code]).toEqual([1, 1]);
  expect(second.stderr).toMatch(/running/);
});

test('every port in use is named', async () => {
  const [server, other] = [await runningServer(), await makeServer()];
  editConfig(other.dir, (config) => {
    for (const name of ['hdl_udp_config', 'hdl_tcp_config']) config[name].bind_port = `${server.port}`;
  });
  const { status, stderr } = await hdl(['server', other.dir]);
  expect(status).toBe(1);
  for (const protocol of ['UDP', 'TCP'])
    expect(stderr).toContain(`${protocol} port ${server.port}: it is already in use`);
});

describe('stopping', () => {
  const stopFile = ({ dir }) => join(dir, 'delete_this_to_stop_server');
  test.each([
    { way: 'SIGTERM', stop: (server) => server.stop('SIGTERM') },
    { way: 'deleting the stop file', stop: (server) => rmSync(stopFile(server)) },
  ])('$way ends the server with its logs written', async ({ stop }) => {
    const server = await runningServer({ start: launchServer });
    await ask(server.port, encode(lookUp('12345/last')));
    stop(server);
    expect((await server.ended).status).toBe(0);
    expect(existsSync(stopFile(server))).toBe(false);
    expect(readLog(server.dir, 'access')).toMatch(/ {2}12345\/last\n$/);
    expect(readLog(server.dir, 'error')).toMatch(/25 Started new run\.\n.*25 Shutting down server at /s);
  });

  test('a timer that an extension left running does not keep the process', async () => {
    const { dir } = await makeServer({ serverConfig: { extensions: { restless: { module: 'restless.mjs' } } } });
    writeFileSync(join(dir, 'restless.mjs'), 'export default () => void setInterval(() => {}, 1000);');
    expect((await (await launchServer(dir)).stop()).status).toBe(0);
  });
});

test('with --no-setup an empty directory stays empty', async () => {
  const dir = scratchFolder();
  const { status, stderr } = await hdl(['server', dir, '--no-setup']);
  expect([status, readdirSync(dir)]).toEqual([1, []]);
  expect(stderr).toContain('hdl setup-server');
});
