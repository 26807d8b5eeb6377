// One sender, 127.0.0.2, floods a server with a small heap. Its memory must stay bounded and 127.0.0.1 must be served.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import * as core from '@hdl/core';
import * as node from '@hdl/core/node';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { until } from '../support/hdl.ts';
import { request } from '../support/http.ts';
import { basic, restHelpers } from '../support/rest.ts';
import { lookUp } from '../support/scripted-server.ts';
import { launchServer, makeServer, readLog } from '../support/servers.ts';
import { adminValue } from '../support/values.ts';
import { answerTo, ask, askAs, encode, openSession, sessionSetup, USUAL_FLAGS } from '../support/wire.ts';

const { Flag, makeValue } = core;
const FLOODER = '127.0.0.2';
const HEAP_MEGABYTES = 128;
const RESIDENT_MEGABYTES = 400;
const LARGE = Buffer.alloc(250_000, 'x');
const KEEP_ALIVE = { flags: USUAL_FLAGS | Flag.keepAlive };
const times = (length, make) => Array.from({ length }, (_, n) => make(n));

let site;
let server;
let rest;
let user;
const sockets = [];

const create = (handle, ...values) => ({ kind: 'create', handle, values });
const post = (path, ...headers) => [`POST ${path} HTTP/1.1`, 'Host: localhost', ...headers, '', ''].join('\r\n');
const TUNNEL = 'Content-Type: application/x-hdl-message';
const JSON_BODY = 'Content-Type: application/json';

/** Opens connections that each send `bytes`, and then neither read nor close. */
async function hold(port, count, bytes = '') {
  const open = async () => {
    const socket = connect({ port, host: '127.0.0.1', localAddress: FLOODER, noDelay: true }).on('error', () => {});
    sockets.push(socket);
    await once(socket, 'connect');
    if (bytes) await new Promise((written) => socket.write(bytes, written));
  };
  for (let left = count; left > 0; left -= 50) await Promise.all(times(Math.min(left, 50), open));
}

/** Reads from now on, and waits until the server has refused or closed this many connections. */
function untilRefused(count) {
  const refused = new Set();
  for (const socket of sockets) {
    if (socket.destroyed) refused.add(socket);
    socket.on('data', () => refused.add(socket)).on('close', () => refused.add(socket));
  }
  return until(() => refused.size >= count, `${count} refusals`, 15_000);
}

/** Sends the datagrams no faster than the server takes them, and gives the codes of its replies so far. */
async function floodUdp(datagrams) {
  const socket = createSocket('udp4').bind(0, FLOODER);
  sockets.push({ destroy: () => socket.close() });
  const codes = [];
  socket.on('message', (reply) => core.decodeEnvelope(reply).sequence === 0 && codes.push(reply.readUInt32BE(24)));
  for (const [n, datagram] of datagrams.entries()) {
    await new Promise((sent) => socket.send(datagram, site.port, '127.0.0.1', sent));
    if (n % 100 === 99) await ask(site.port, encode(lookUp('12345/ADMIN')));
  }
  return codes;
}

async function expectOthersServed() {
  const handle = rest.freshHandle();
  const session = await openSession(site.port, site.admin);
  const values = [makeValue(1, 'URL', 'https://example.org/'), adminValue(user)];
  expect((await session.ask(create(handle, ...values), { flags: Flag.certify })).code).toBe(1);
  expect((await request(site.httpPort, 'GET', `/${handle}`)).status).toBe(302);
  expect((await user.send('GET', `/api/handles/${handle}`)).status).toBe(200);
  expect((await askAs(site.port, { ...user, secret: Buffer.from(user.secret) }, { kind: 'delete', handle })).code).toBe(
    1,
  );
}

describe.skipIf(process.platform !== 'linux')('under a flood', () => {
  beforeEach(async () => {
    // A new process for each flood, so that none is charged for the memory that an earlier one left to be collected.
    await server?.stop('SIGKILL');
    const isFirst = !site;
    site ??= await makeServer();
    server = await launchServer(site.dir, { env: { NODE_OPTIONS: `--max-old-space-size=${HEAP_MEGABYTES}` } });
    rest = await restHelpers(site);
    user = await rest.makeUser();
    if (isFirst) await askAs(site.port, site.admin, create('12345/large', makeValue(1, 'DATA', LARGE)));
  });

  afterEach(async () => {
    try {
      await expectOthersServed();
      const [, peak] = /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${server.child.pid}/status`, 'utf8'));
      expect(peak / 1024).toBeLessThan(RESIDENT_MEGABYTES);
      expect(readLog(site.dir, 'error')).not.toMatch(/^\s+at /m);
    } finally {
      for (const socket of sockets.splice(0)) socket.destroy();
    }
  });

  const unfinished = encode(create('12345/x', makeValue(1, 'DATA', LARGE))).subarray(0, -1);

  test('silent TCP connections make room for new ones', async () => {
    await hold(site.port, 4200);
    await untilRefused(100);
  });

  test.each([
    ['silent', ''],
    ['unfinished headers of', `GET / HTTP/1.1\r\nX: ${'x'.repeat(15_000)}`],
    ['unfinished TLS handshakes of', Buffer.from('1603013fff01', 'hex')],
  ])('%s HTTP connections make room for new ones', async (_, bytes) => {
    await hold(site.httpPort, 2200, bytes);
    await untilRefused(100);
  });

  test.each([
    ['TCP', () => site.port, ''],
    ['tunnel', () => site.httpPort, post('/', TUNNEL, 'Content-Length: 260000')],
    ['REST', () => site.httpPort, post('/api/site', JSON_BODY, 'Content-Length: 260000')],
  ])('large %s requests that stall are not all kept', async (_, port, head) => {
    await hold(port(), 600, Buffer.concat([Buffer.from(head), unfinished]));
    await untilRefused(400);
  });

  test.each([
    ['tunnel', post('/', TUNNEL, 'Transfer-Encoding: chunked')],
    ['REST', post('/api/site', JSON_BODY, 'Transfer-Encoding: chunked')],
  ])('%s bodies in chunks of one byte stay within the memory cap', async (_, head) => {
    const chunks = Array.from(unfinished, (byte) => `1\r\n${String.fromCharCode(byte)}\r\n`).join('');
    await hold(site.httpPort, 4, Buffer.from(head + chunks, 'latin1'));
    // Node 20 hands over every chunk, so these are refused by now. Later versions join them, and answer at the end.
    for (const socket of sockets) socket.write('0\r\n\r\n');
    await untilRefused(4);
  });

  test.each([
    ['TCP', () => site.port, () => encode(lookUp('12345/large'), KEEP_ALIVE)],
    ['signed TCP', () => site.port, () => encode(lookUp('12345/large'), { flags: KEEP_ALIVE.flags | Flag.certify })],
    [
      'REST',
      () => site.httpPort,
      () => Buffer.from('GET /api/handles/12345/large HTTP/1.1\r\nHost: localhost\r\n\r\n'),
    ],
    ['proxy', () => site.httpPort, () => Buffer.from('GET /12345/large HTTP/1.1\r\nHost: localhost\r\n\r\n')],
  ])('large %s replies that nobody reads do not pile up', async (_, port, makeRequest) => {
    await hold(port(), 8, Buffer.concat(times(500, makeRequest)));
    await expectOthersServed();
  });

  test('UDP fragments that never complete are forgotten', async () => {
    const pieces = core.splitIntoDatagrams(unfinished).slice(0, 10);
    const withId = (piece, id) =>
      Buffer.concat([piece.subarray(0, 8), new core.WireWriter().uint32(id).finish(), piece.subarray(12)]);
    expect(await floodUdp(times(20_000, (n) => withId(pieces[n % 10], Math.floor(n / 10))))).toEqual([]);
  });

  test("challenges that get no answer do not push out another sender's", async () => {
    const challenge = await ask(site.port, encode(create(rest.freshHandle())));
    expect(new Set(await floodUdp(times(12_000, () => encode(lookUp(user.handle), { flags: 0 }))))).toEqual(
      new Set([402]),
    );
    await hold(
      site.port,
      1,
      Buffer.concat(times(200, () => encode(create('12345/x', makeValue(1, 'DATA', LARGE)), KEEP_ALIVE))),
    );
    expect((await ask(site.port, await answerTo(challenge, site.admin))).code).toBe(1);
  });

  const slowProof = node.encodeSecretProof({
    code: node.MacCode.pbkdf2,
    mac: Buffer.alloc(20),
    derivation: { salt: Buffer.alloc(16), iterations: 10_000, bits: 160 },
  });
  const nonce = Buffer.alloc(20);
  test.each([
    ['session set-ups', 400, () => sessionSetup(site.admin, { p: 2n ** 2048n - 1n, g: 2n, y: 5n })],
    ['guesses at a secret', 2000, () => ({ kind: 'verifyChallenge', ...user, nonce, digest: nonce, proof: slowProof })],
  ])('%s beyond the queue are refused as too busy', async (_, count, makeRequest) => {
    const codes = await floodUdp(times(count, () => encode(makeRequest())));
    await until(() => codes.includes(core.ResponseCode.tooBusy), 'a refusal', 15_000);
  });

  test('wrong passwords over REST are slowed, and then refused', async () => {
    const guess = { secure: true, tls: { localAddress: FLOODER }, headers: { authorization: basic(user.id, 'guess') } };
    const replies = await Promise.all(
      times(60, () => request(site.httpPort, 'GET', '/api/handles/12345/ADMIN', guess)),
    );
    expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([401, 429]));
  });

  test.each([
    ['nested arrays', `${'['.repeat(1e6)}${']'.repeat(1e6)}`, 400],
    ['nested objects', `${'{"values":'.repeat(150_000)}1${'}'.repeat(150_000)}`, 400],
    [
      'nested data',
      `{"index":1,"type":"A","data":${'{"format":"vlist","value":['.repeat(60_000)}${']}'.repeat(60_000)}}`,
      400,
    ],
    ['empty values', `[${'{},'.repeat(600_000)}{}]`, 400],
    ['spaces', ' '.repeat(2_200_000), 413],
  ])('a JSON body of very many %s is refused', async (_, body, status) => {
    const reply = await rest.root('PUT', '/api/handles/12345/x', {
      body,
      headers: { 'content-type': 'application/json' },
    });
    expect(reply.status).toBe(status);
  });

  test('a group that names itself in thousands of spellings is not followed to its end', async () => {
    const spelling = (n) =>
      `12345/${[...'abcdefghijklm'].map((letter, bit) => (n & (1 << bit) ? letter.toUpperCase() : letter)).join('')}`;
    const members = times(8192, (n) => ({ handle: spelling(n), index: 1 }));
    const { handle } = members[0];
    await askAs(
      site.port,
      site.admin,
      create(handle, makeValue(1, 'HS_VLIST', core.encodeGroup(members)), adminValue(members[0])),
    );
    expect((await user.send('DELETE', `/api/handles/${handle}`)).json.responseCode).toBe(400);
  });
});
