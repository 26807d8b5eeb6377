import { existsSync, readdirSync, rmSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { decodeEnvelope, Flag, makeValue, Reassembly, splitIntoDatagrams, version } from '@hdl/core';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  editConfig,
  hdl,
  makeServer,
  projectRoot,
  readLog,
  runningServer,
  scratchFolder,
  startServer,
  until,
} from '../support/hdl.ts';
import { request } from '../support/http.ts';
import { lookUp } from '../support/scripted-server.ts';
import { answerTo, ask, askAs, decode, encode, openSession, overTcp, udpClient } from '../support/wire.ts';

const hasAddon = readdirSync(join(projectRoot, 'dist')).some((name) => name.endsWith('.node'));
const hasIPv6 = Object.values(networkInterfaces()).some((all) => all.some(({ address }) => address === '::1'));
const tunnel = (server, body, path = '/') =>
  request(server.httpPort, 'POST', path, { body, headers: { 'content-type': 'application/x-hdl-message' } });

/** Sound messages with some bytes changed or the end cut off. */
const damaged = fc
  .tuple(
    fc.constantFrom(lookUp('12345/ADMIN', { types: ['URL'] }), {
      kind: 'create',
      handle: '12345/x',
      values: [makeValue(1, 'URL', 'x')],
    }),
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 }),
    fc.nat(12),
  )
  .map(([sound, changes, cut]) => {
    const bytes = encode(sound);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    return bytes.subarray(0, bytes.length - (cut > 8 ? cut : 0));
  });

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
    server = { ...made, ...(await startServer(made.dir, { env: { HDL_NATIVE_UDP: setting } })) };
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

  test.skipIf(setting === 'yes' && !hasAddon && !process.env.HDL_TEST_ALL)(
    'the start-up message says which is in use',
    () => {
      expect(server.output().stdout).toContain(said);
    },
  );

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

describe('TCP and the tunnel', () => {
  let server;
  beforeAll(async () => {
    server = await runningServer({
      serverConfig: { enable_monitor_daemon: 'yes', auto_homed_prefixes: ['12345', '0.SITE'] },
    });
  });

  test('damaged messages get a reply or silence, and change nothing', async () => {
    for (const bytes of fc.sample(damaged, 300)) {
      const [overHttp, replies] = await Promise.all([tunnel(server, bytes), overTcp(server.port, bytes)]);
      expect([200, 400]).toContain(overHttp.status);
      expect(replies.length).toBeLessThan(2);
    }
    expect((await ask(server.port, encode(lookUp('12345/x')))).code).toBe(100);
    expect(readLog(server.dir, 'error')).not.toMatch(/" 75 /);
  });

  test('an unreadable request is code 4 in its own version, and an unknown operation is code 5', async () => {
    const overlong = encode(lookUp('12345/x'), { version: version(2, 5), requestId: 5 });
    overlong.writeUInt32BE(5000, 44);
    expect(await ask(server.port, overlong)).toMatchObject({ code: 4, version: version(2, 5), requestId: 5 });
    expect((await ask(server.port, encode(lookUp('12345/x'), { opCode: 106 }))).code).toBe(5);
  });

  test('a list comes in parts of 50, all of them through the tunnel too, as the handles were spelled', async () => {
    const session = await openSession(server.port, server.admin);
    for (let n = 0; n < 99; n++) await session.ask({ kind: 'create', handle: `12345/mixedCase${n}`, values: [] });
    const list = () => session.encode({ kind: 'listHandles', handle: '0.NA/12345' });
    const parts = await overTcp(server.port, list());
    expect(parts.map(decode).map(({ reply, flags }) => [reply.names.length, Boolean(flags & Flag.continuous)])).toEqual(
      [
        [50, true],
        [50, false],
      ],
    );
    expect(decode(parts[1]).reply.names).toContain('12345/mixedCase98');
    const overHttp = await tunnel(server, list(), '/api/handles/x');
    expect([overHttp.bytes.length, overHttp.headers['transfer-encoding']]).toEqual([
      Buffer.concat(parts).length,
      undefined,
    ]);
  });

  test('a challenge can be answered on another interface', async () => {
    const challenge = await ask(server.port, encode({ kind: 'listPrefixes' }));
    const { reply } = decode((await tunnel(server, await answerTo(challenge, server.admin))).bytes);
    expect(reply.names).toEqual(['0.NA/0.SITE', '0.NA/12345']);
  });

  test('the status handles', async () => {
    const { reply } = await askAs(server.port, server.admin, lookUp('0.site/STATUS'), { flags: 0 });
    const [summary, machine] = reply.values.map(({ data }) => data.toString());
    expect(summary).toMatch(/^freemem=\d+; totalmem=\d+; maxmem=\d+; runtime=\d+; numreqs=[1-9]\d*$/);
    expect(JSON.parse(machine)).toMatchObject({ isReadOnly: false, requests: { total: expect.any(Number) } });
    const database = await ask(server.port, encode(lookUp('0.SITE/DB_STATUS')));
    expect(database.reply.values[0].data.toString()).toBe('storage=SQLite; readOnly=false; caseSensitive=false');
  });

  test('a second server on the directory is refused', async () => {
    const second = await hdl(['server', server.dir]);
    expect([second.status, server.running()]).toEqual([1, true]);
    expect(second.stderr).toMatch(/running/);
  });

  test('every port in use is named', async () => {
    const other = await makeServer();
    editConfig(other.dir, (config) => {
      for (const name of ['hdl_udp_config', 'hdl_tcp_config']) config[name].bind_port = `${server.port}`;
    });
    const { status, stderr } = await hdl(['server', other.dir]);
    expect(status).toBe(1);
    for (const protocol of ['UDP', 'TCP'])
      expect(stderr).toContain(`${protocol} port ${server.port}: it is already in use`);
  });
});

describe('stopping', () => {
  const stopFile = ({ dir }) => join(dir, 'delete_this_to_stop_server');
  test.each([
    { way: 'SIGTERM', stop: (server) => server.stop('SIGTERM') },
    { way: 'deleting the stop file', stop: (server) => rmSync(stopFile(server)) },
  ])('$way ends the server with its logs written', async ({ stop }) => {
    const server = await runningServer();
    await ask(server.port, encode(lookUp('12345/last')));
    stop(server);
    expect((await server.ended).status).toBe(0);
    expect(existsSync(stopFile(server))).toBe(false);
    expect(readLog(server.dir, 'access')).toMatch(/ {2}12345\/last\n$/);
    expect(readLog(server.dir, 'error')).toMatch(/25 Started new run\.\n.*25 Shutting down server at /s);
  });
});

test('with --no-setup an empty directory stays empty', async () => {
  const dir = scratchFolder();
  const { status, stderr } = await hdl(['server', dir, '--no-setup']);
  expect([status, readdirSync(dir)]).toEqual([1, []]);
  expect(stderr).toContain('hdl setup-server');
});
