// The kinds of traffic in the soak. Each checks its answers.
import { deepEqual, equal, ok } from 'node:assert/strict';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { createClient } from '../../dist/library.js';

export const HANDLES = 2000;
const HOST = '127.0.0.1';
const SECRET = 'soak';
const LOGIN = { authorization: `Basic ${btoa(`300%3A12345/user:${SECRET}`)}` };
const below = (bound) => Math.floor(Math.random() * bound);
const urlValue = (data) => ({ index: 1, type: 'URL', data });
const patience = () => ({ signal: AbortSignal.timeout(30_000) });

function anyRecord() {
  const n = below(HANDLES);
  return { handle: `12345/h${n}`, url: `https://example.org/items/${n}/page` };
}

/** A public resolution in protocol 2.11. */
function query(handle) {
  const bodyLength = 4 + handle.length + 8;
  const words = [
    0x020b020b,
    0,
    1 + below(1e9),
    0,
    24 + bodyLength + 4,
    1,
    0,
    0x19000000,
    0,
    0,
    bodyLength,
    handle.length,
  ];
  const head = Buffer.from(words.map((word) => word.toString(16).padStart(8, '0')).join(''), 'hex');
  return Buffer.concat([head, Buffer.from(handle), Buffer.alloc(12)]);
}

const resolution = (send) => async () => {
  const { handle, url } = anyRecord();
  ok((await send(query(handle))).includes(url));
};

/** Gives `kinds` as rows of name, weight and action. */
export async function openTraffic({ dir, port, httpPort }) {
  const identity = { id: '300:12345/ADMIN', key: readFileSync(join(dir, 'admpriv.bin')) };
  const newClient = (options) => createClient({ site: dir, configDir: join(dir, 'client'), identity, ...options });
  const admin = await newClient();
  const userAdmin = { format: 'admin', value: { handle: '12345/user', index: 300, permissions: '111111111111' } };
  await admin.create('12345/user', [
    { index: 100, type: 'HS_ADMIN', data: userAdmin },
    { index: 300, type: 'HS_SECKEY', data: SECRET },
  ]);
  const agents = new Map([http, https].map((protocol) => [protocol, new protocol.Agent({ keepAlive: true })]));
  let serial = 1000;

  async function overHttp(protocol, method, path, { body, ...options } = {}) {
    const agent = below(10) === 0 ? false : agents.get(protocol);
    const place = { host: HOST, port: httpPort, method, path, agent, rejectUnauthorized: false };
    const [response] = await once(protocol.request({ ...place, ...options, ...patience() }).end(body), 'response');
    return { status: response.statusCode, headers: response.headers, body: Buffer.concat(await response.toArray()) };
  }

  async function overUdp(bytes) {
    const socket = createSocket('udp4');
    socket.send(bytes, port, HOST);
    return (await once(socket, 'message', patience()).finally(() => socket.close()))[0];
  }

  const overTcp = async (bytes) =>
    Buffer.concat(
      await connect({ port, host: HOST, ...patience() })
        .end(bytes)
        .toArray(),
    );
  const tunnel = { 'content-type': 'application/x-hdl-message' };
  const overTunnel = async (body) => (await overHttp(http, 'POST', '/', { body, headers: tunnel })).body;

  async function readByRest() {
    const { handle, url } = anyRecord();
    ok((await overHttp(below(2) ? http : https, 'GET', `/api/handles/${handle}`)).body.includes(url));
  }

  async function followLink() {
    const { handle, url } = anyRecord();
    equal((await overHttp(http, 'GET', `/${handle}`)).headers.location, url);
  }

  async function writeByProtocol(client) {
    const handle = `12345/w${serial++}`;
    await client.create(handle, [urlValue('first')]);
    await client.modify(handle, [urlValue('second')]);
    equal((await client.resolve(handle, { indexes: [1], authoritative: true }))[0].data.value, 'second');
    await client.delete(handle);
  }

  async function writeByRest() {
    const index = serial++;
    const path = `/api/handles/12345/user?index=${index}`;
    const [body, headers] = [
      JSON.stringify({ ...urlValue('a'), index }),
      { ...LOGIN, 'content-type': 'application/json' },
    ];
    equal((await overHttp(https, 'PUT', path, { body, headers })).status, 201);
    equal((await overHttp(https, 'DELETE', path, { headers: LOGIN })).status, 200);
  }

  async function logInByProtocol() {
    const client = await newClient({ session: below(2) === 0, certify: below(2) === 0 });
    await writeByProtocol(client).finally(() => client.close());
  }

  async function logInByRest() {
    const { status, body } = await overHttp(https, 'POST', '/api/sessions', { headers: LOGIN });
    deepEqual([status, JSON.parse(body).authenticated], [201, true]);
  }

  async function dropConnection() {
    const [target, text] = [
      [port, query(anyRecord().handle)],
      [httpPort, Buffer.from('GET /12345/h1 HTTP/1.1\r\nHost: a\r\n\r\n')],
      [httpPort, Buffer.from('POST /api/site HTTP/1.1\r\nHost: a\r\nContent-Length: 99\r\n\r\n{')],
      [httpPort, Buffer.from('1603010100010000', 'hex')],
    ][below(4)];
    const socket = connect(target, HOST);
    await once(socket, 'connect', patience());
    await new Promise((sent) => socket.write(text.subarray(0, text.length - below(3)), sent));
    if (below(2)) socket.resetAndDestroy();
    else socket.destroy();
  }

  return {
    kinds: [
      ['UDP resolutions', 300, resolution(overUdp)],
      ['TCP resolutions', 100, resolution(overTcp)],
      ['Tunnel resolutions', 50, resolution(overTunnel)],
      ['REST reads', 150, readByRest],
      ['Redirects', 200, followLink],
      ['Creates, changes and deletes in a session', 30, () => writeByProtocol(admin)],
      ['REST writes', 30, writeByRest],
      ['Lists', 2, async () => ok((await Readable.from(admin.list('12345')).toArray()).length > HANDLES)],
      ['Protocol log-ins', 8, logInByProtocol],
      ['REST log-ins', 20, logInByRest],
      ['Dropped connections', 110, dropConnection],
    ],
    close() {
      admin.close();
      for (const agent of agents.values()) agent.destroy();
    },
  };
}
