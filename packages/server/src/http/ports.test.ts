import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import tls from 'node:tls';
import { selfSignedCertificate } from '@hdl/core/node/certificates';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { editConfig, freePorts, until } from '../../../../test/support/hdl.ts';
import { request, signIn } from '../../../../test/support/http.ts';
import { outcome } from '../../../../test/support/rest.ts';
import { makeServer, readLog, refusalToStart, skipTime, startServer } from '../../../../test/support/servers.ts';

let server, running, certificate;
const ports = {};
const RECORD = '/api/handles/12345/ADMIN';
const EXTRA_LISTENERS = {
  hdl_https: {},
  hdl_http_plain: { http_only: 'yes', enable_trace: 'no' },
  hdl_http_want: { https_client_auth: 'want' },
  hdl_http_need: { https_client_auth: 'true' },
  hdl_http_never: { https_client_auth: 'false' },
};

beforeAll(async () => {
  const http_config = {
    headers: { 'X-Operator': 'library' },
    enable_proxy: 'no',
    session_timeout_seconds: '1',
    max_request_bytes: '4096',
    remote_address_header: 'X-Forwarded-For',
    remote_address_internal_proxies: ['127.0.0.0/8', '10.0.0.0/8'],
  };
  server = await makeServer({ serverConfig: { http_config } });
  const free = await freePorts(5);
  editConfig(server.dir, (config) => {
    for (const [name, keys] of Object.entries(EXTRA_LISTENERS)) {
      ports[name] = free.pop();
      config.interfaces.push(name);
      config[`${name}_config`] = { bind_address: '127.0.0.1', bind_port: String(ports[name]), ...keys };
    }
  });
  running = await startServer(server.dir);
  const { key } = server.admin;
  certificate = {
    cert: await selfSignedCertificate(key, '300:12345/ADMIN'),
    key: key.export({ type: 'pkcs8', format: 'pem' }),
  };
});

/** Sends the pieces, closes the sending side and gives all that comes back. */
async function sendRaw(...pieces) {
  const socket = connect(server.httpPort, '127.0.0.1').setNoDelay();
  const received = socket.toArray().catch(() => []);
  for (const piece of pieces) {
    socket.write(piece, 'latin1');
    await sleep(pieces.length > 1 ? 10 : 0);
  }
  socket.end();
  return Buffer.concat(await received).toString();
}

describe('malformed input', () => {
  test.each([
    ['no HTTP', 'hello\r\n\r\n', 400],
    ['an unknown method', 'FROB /api/site HTTP/1.1\r\nHost: x\r\n\r\n', 501],
    [
      'two lengths',
      'POST /api/site HTTP/1.1\r\nHost: x\r\nContent-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n',
      400,
    ],
    ['huge headers', `GET /api/site HTTP/1.1\r\nHost: x\r\nX: ${'x'.repeat(20_000)}\r\n\r\n`, 431],
    [
      'a body that breaks off',
      `PUT ${RECORD} HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n[`,
      400,
    ],
  ])('%s gets an error in JSON', async (_, bytes, status) => {
    expect(await sendRaw(bytes)).toMatch(new RegExp(`^HTTP/1.1 ${status} .*\\{"responseCode":4,`, 's'));
  });

  test('random bytes, as HTTP or as TLS, leave the server answering and its error log clean', async () => {
    const starts = [
      '',
      '\x16',
      '\x16\x03\x01\x00\x10\x01',
      '\x16\x03\x01\xff\xff',
      'GET /api/handles/',
      `GET ${RECORD}?`,
    ];
    const samples = fc.sample(
      fc.tuple(fc.constantFrom(...starts), fc.uint8Array({ maxLength: 200, size: 'max' })),
      120,
    );
    await Promise.all(
      samples.map(([start, bytes]) => sendRaw(`${start}${Buffer.from(bytes).toString('latin1')} HTTP/1.0\r\n\r\n`)),
    );
    expect((await request(server.httpPort, 'GET', RECORD, { secure: true })).status).toBe(200);
    expect(readLog(server.dir, 'error')).not.toMatch(/" 75 /);
  });
});

describe('unusual but valid requests', () => {
  test('HTTP/1.0, an absolute target, and a request in pieces', async () => {
    expect(await sendRaw('G', 'ET http://x/api/si', 'te HTTP/1.0\r\n\r\n')).toMatch(/^HTTP\/1.1 200 .*"site"/s);
  });

  test('pipelined requests are answered in order', async () => {
    const get = (path) => `GET ${path} HTTP/1.1\r\nHost: x\r\n\r\n`;
    const replies = await sendRaw(get('/api/site') + get('/api/handles/12345/none') + get(RECORD));
    expect(replies.match(/HTTP\/1.1 \d+/g)).toEqual(['HTTP/1.1 200', 'HTTP/1.1 404', 'HTTP/1.1 200']);
  });

  test('a list behind another reply comes whole', async () => {
    const socket = tls.connect({
      port: ports.hdl_http_want,
      host: '127.0.0.1',
      rejectUnauthorized: false,
      ...certificate,
    });
    const get = (connection) => `GET /api/prefixes HTTP/1.1\r\nHost: x\r\nConnection: ${connection}\r\n\r\n`;
    socket.write(get('keep-alive') + get('keep-alive') + get('close'));
    expect(
      Buffer.concat(await socket.toArray())
        .toString()
        .match(/"0\.NA\/12345"/g),
    ).toHaveLength(3);
  });

  test('unescaped UTF-8 in the path is read as such', async () => {
    expect(await sendRaw('GET /api/handles/12345/\xc3\xa9 HTTP/1.0\r\n\r\n')).toContain('"handle":"12345/é"');
    expect((await request(server.httpPort, 'GET', '/api/handles/12345/\xc3\xa9', { secure: true })).json.handle).toBe(
      '12345/é',
    );
  });

  test('later on a connection it is redirected to its escaped form, but never to another host', async () => {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    const second = async (path) => {
      await request(server.httpPort, 'GET', RECORD, { tls: { agent } });
      const { status, headers } = await request(server.httpPort, 'GET', path, { tls: { agent } });
      return [status, headers.location];
    };
    expect(await second('/12345/\xc3\xa9')).toEqual([307, '/12345/%C3%A9']);
    expect(await second('//elsewhere.example/\xc3\xa9')).toEqual([400, undefined]);
  });

  test.each(['TLSv1.2', 'TLSv1.3'])('%s is spoken', async (version) => {
    const options = { secure: true, tls: { minVersion: version, maxVersion: version } };
    expect((await request(server.httpPort, 'GET', RECORD, options)).status).toBe(200);
  });

  test('the certificate on disk is the one served', async () => {
    const socket = tls.connect({ port: server.httpPort, host: '127.0.0.1', rejectUnauthorized: false });
    await once(socket, 'secureConnect');
    const served = socket.getPeerX509Certificate().toString();
    socket.destroy();
    expect(served.trim()).toBe(readFileSync(join(server.dir, 'serverCertificate.pem'), 'utf8').trim());
  });
});

describe('settings', () => {
  const status = (port, options) =>
    request(port, 'GET', RECORD, options).then(
      ({ status }) => status,
      () => 'closed',
    );

  test.each([
    ['hdl_https', 'closed', 200],
    ['hdl_http_plain', 200, 'closed'],
    ['hdl_http_need', 200, 'closed'],
  ])('%s gives HTTP %s, and HTTPS without a certificate %s', async (name, plain, secure) => {
    expect([await status(ports[name], {}), await status(ports[name], { secure: true })]).toEqual([plain, secure]);
  });

  test.each([
    ['hdl_http_want', {}, true],
    ['hdl_http_need', {}, true],
    ['hdl_https', {}, false],
    ['hdl_https', { authorization: 'Handle clientCert=true' }, true],
    ['hdl_http_never', { authorization: 'Handle clientCert=true' }, false],
  ])('on %s with %o a certificate counts: %s', async (name, headers, authenticated) => {
    const reply = await request(ports[name], 'GET', '/api/sessions/this', { secure: true, tls: certificate, headers });
    expect(reply.json.authenticated).toBe(authenticated);
  });

  test('headers are added, and without the proxy a handle leads to the API', async () => {
    const [api, page] = [
      await request(server.httpPort, 'GET', RECORD),
      await request(server.httpPort, 'GET', '/12345/a?type=URL'),
    ];
    expect([api.headers['x-operator'], page.headers['x-operator']]).toEqual(['library', 'library']);
    expect([page.status, page.headers.location]).toEqual([302, '/api/handles/12345/a?type=URL']);
  });

  test('enable_trace no gives 403', async () => {
    expect((await request(ports.hdl_http_plain, 'TRACE', '/')).status).toBe(403);
  });

  test('max_request_bytes bounds a body', async () => {
    expect(outcome(await request(server.httpPort, 'PUT', RECORD, { body: ['x'.repeat(4096)] }))).toEqual([413, 4]);
  });

  test('an idle session ends', async () => {
    const send = await signIn(server.httpPort, server.admin);
    skipTime(1100);
    expect((await send('GET', RECORD)).status).toBe(401);
  });

  test('the log has the last address that a trusted proxy vouches for', async () => {
    const headers = { 'x-forwarded-for': '203.0.113.9, 192.0.2.7:4711, 10.1.1.1' };
    await request(server.httpPort, 'GET', '/api/handles/12345/forwarded', { headers });
    const line = await until(() => /^.*12345\/forwarded$/m.exec(readLog(server.dir, 'access')), 'the log line');
    expect(line[0]).toMatch(/^192\.0\.2\.7 HTTP:HDLApi /);
  });

  test('wrong ones stop the start, and are all named', async () => {
    const http_config = {
      headers: { 'Bad Name': 'x' },
      remote_address_internal_proxies: 'proxy.example',
      session_timeout_seconds: 'long',
    };
    const { dir } = await makeServer({ serverConfig: { http_config } });
    editConfig(dir, (config) =>
      Object.assign(config.hdl_http_config, { https: 'yes', http_only: 'yes', https_client_auth: 'maybe' }),
    );
    const reason = await refusalToStart(dir);
    for (const key of ['Bad Name', 'proxy.example', 'session_timeout_seconds', 'http_only', 'https_client_auth'])
      expect(reason).toContain(key);
  });
});

test('a stop answers the request under way, and waits for no idle client', async () => {
  const agent = new Agent({ keepAlive: true });
  await request(server.httpPort, 'GET', RECORD, { tls: { agent } });
  const [silent, slow] = [connect(server.httpPort, '127.0.0.1'), connect(server.httpPort, '127.0.0.1')];
  const [reply, silence] = [slow.toArray(), silent.toArray()];
  slow.write(
    'POST /api/site HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Type: application/json\r\nContent-Length: 2\r\n\r\n',
  );
  await until(() => slow.bytesRead > 0, 'the server to read the headers');
  const stopped = running.stop();
  await silence;
  slow.write('{}');
  expect(Buffer.concat(await reply).toString()).toContain('"site"');
  await expect(stopped).resolves.toBeUndefined();
});
