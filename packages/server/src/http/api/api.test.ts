import { createHmac, generateKeyPairSync, randomBytes } from 'node:crypto';
import { Agent } from 'node:https';
import { selfSignedCertificate } from '@hdl/core/node/certificates';
import { beforeAll, describe, expect, test } from 'vitest';
import { until } from '../../../../../test/support/hdl.ts';
import { basic, outcome, restServer } from '../../../../../test/support/rest.ts';
import { readLog } from '../../../../../test/support/servers.ts';
import { grant, urlJson } from '../../../../../test/support/values.ts';

let server, user, owned;
const hidden = { index: 2, type: 'NOTE', data: 'private note', permissions: '1100' };
const path = (handle, query = '') => `/api/handles/${handle}${query}`;

beforeAll(async () => {
  server = await restServer();
  user = await server.makeUser();
  owned = await server.put(server.freshHandle(), [urlJson('https://example.org/'), hidden, grant(user)]);
});

describe('values', () => {
  const stored = async (value) =>
    (await server.root('GET', path(await server.put(server.freshHandle(), [value])))).json.values[0];

  test('a secret key sent without permissions is private', async () => {
    expect((await server.anonymous('GET', path(user.handle))).json.values).toEqual([]);
  });

  test.each([
    ['permissions', '0110', '0110'],
    ['ttl', '60', 60],
    ['ttl', '2040-01-02T03:04:05Z', '2040-01-02T03:04:05Z'],
  ])('%s %s is kept as meant', async (field, sent, kept) => {
    expect((await stored({ ...urlJson('x'), [field]: sent }))[field]).toBe(kept);
  });

  test.each([
    ['junk permissions', [{ ...urlJson('x'), permissions: 'rwr-' }]],
    ['a fraction as index', [urlJson('x', 1.5)]],
    ['bad base64', [urlJson({ format: 'base64', value: '***' })]],
    ['bytes that are not UTF-8', Buffer.from('[{"index":1,"type":"A","data":"\xff"}]', 'latin1')],
    ['deep nesting', '['.repeat(100_000) + ']'.repeat(100_000)],
  ])('%s is refused', async (_, body) => {
    const handle = server.freshHandle();
    const reply = await server.root('PUT', path(handle), { body, headers: { 'content-type': 'application/json' } });
    expect([...outcome(reply), reply.json.handle]).toEqual([400, 4, handle]);
  });

  test('a body is read in the charset that it names', async () => {
    const handle = server.freshHandle();
    const body = Buffer.from(JSON.stringify([urlJson('café')]), 'latin1');
    await server.root('PUT', path(handle), {
      body,
      headers: { 'content-type': 'Application/JSON; charset=ISO-8859-1' },
    });
    expect(await server.urlOf(handle)).toBe('café');
  });
});

describe('requests', () => {
  test.each([
    ['PUT', '12345/a%0Ab', [400, 102]],
    ['PUT', '12345/', [400, 102]],
    ['PUT', '12345/%FF', [400, 102]],
    ['PUT', '12345/%F', [400, 4]],
    ['PUT', '12345/x?index=1&mintNewSuffix', [400, 4]],
    ['DELETE', '99999/x', [400, 301]],
    ['DELETE', '12345/ADMIN?index=various', [400, 4]],
    ['DELETE', '12345/ADMIN?index=', [400, 4]],
    ['GET', `12345/${'x'.repeat(9000)}`, [414, 4]],
    ['GET', `12345/${'x'.repeat(20_000)}`, [414, 4]],
    ['TRACE', '12345/x', [405, 4]],
  ])('%# %s is refused in JSON', async (method, target, expected) => {
    const body = method === 'PUT' ? [urlJson('x')] : undefined;
    expect(outcome(await server.root(method, path(target), { body }))).toEqual(expected);
  });

  test('DELETE by type deletes nothing', async () => {
    expect(outcome(await server.root('DELETE', path(owned, '?type=URL')))).toEqual([400, 4]);
    expect(await server.urlOf(owned)).toBe('https://example.org/');
  });

  test.each(['mintNewSuffix', 'mintNewSuffix=YES'])('%s mints', async (query) => {
    expect((await server.root('PUT', path('12345/', `?${query}`), { body: [] })).json.handle).toMatch(
      /^12345\/[\da-f-]{36}$/,
    );
  });

  test.each([
    ['a declared length', {}],
    ['chunks', { 'transfer-encoding': 'chunked', 'content-length': [] }],
  ])('a 20 MB body in %s gets 413', async (_, headers) => {
    const reply = await server.root('PUT', path(server.freshHandle()), {
      body: [urlJson('x'.repeat(20 << 20))],
      headers,
    });
    expect(outcome(reply)).toEqual([413, 4]);
  });

  test('a form gives a POST its parameters', async () => {
    const options = { body: 'type=URL', headers: { 'content-type': 'application/x-www-form-urlencoded' } };
    expect((await server.anonymous('POST', path(owned), options)).json.values).toHaveLength(1);
  });

  test('the access log names the identity, and never its secret', async () => {
    await user.send('GET', path(owned));
    const line = new RegExp(`^127.0.0.1 HTTP:HDLApi ".*" 1 1 \\d+ms adm=${user.id} ${owned}$`, 'm');
    await until(() => line.test(readLog(server.dir, 'access')), 'the log line');
    expect(readLog(server.dir, 'access') + readLog(server.dir, 'error')).not.toContain(user.secret);
  });
});

describe('lists', () => {
  const list = (query) => server.root('GET', `/api/handles?prefix=12345${query}`);

  test('pageSize=0 without a page only counts', async () => {
    const [all, count] = [(await list('')).json, (await list('&pageSize=0')).json];
    expect([count.handles, count.totalCount]).toEqual([[], String(all.handles.length)]);
  });

  test.each(['&page=0&pageSize=2', '&page=99&pageSize=2'])(
    'pretty and lines lay out the same list (%s)',
    async (page) => {
      const { json, text } = await list(page);
      expect(text).toBe(JSON.stringify(json));
      expect((await list(`${page}&pretty`)).text).toBe(JSON.stringify(json, undefined, 2));
      const lines = (await list(`${page}&lines`)).text.trim().split('\n');
      expect(lines.map((line) => JSON.parse(line))).toEqual([{ ...json, handles: [] }, ...json.handles]);
    },
  );
});

describe('web pages of other origins', () => {
  test('JSONP sees public values only', async () => {
    const { text } = await user.send('GET', path(owned, '?callback=f&publicOnly=false'));
    expect(text).toContain('https://example.org/');
    expect(text).not.toContain('private note');
  });

  test.each(['/api/handles?prefix=12345&', '/api/prefixes?', '/api/history/12345/ADMIN?', '/api/search?match=URL=*&'])(
    'JSONP gets nothing from %s',
    async (target) => expect((await server.root('GET', `${target}callback=f`)).status).toBe(403),
  );

  test('a Basic POST from elsewhere cannot home a prefix', async () => {
    await server.root('PUT', path('12345/ADMIN', '?index=301'), { body: { index: 301, type: 'HS_SECKEY', data: 's' } });
    const post = (origin) =>
      server.anonymous('POST', '/api/prefixes/777', {
        headers: { authorization: basic('301:12345/ADMIN', 's'), origin },
      });
    expect((await post('https://elsewhere.example')).json.message).toContain('another origin');
    expect((await post(`https://127.0.0.1:${server.httpPort}`)).json.message).toContain('none of the lists');
  });

  test.each([
    ['GET', {}, undefined],
    ['POST', { origin: 'https://elsewhere.example' }, undefined],
    ['POST', {}, true],
    ['PUT', {}, true],
  ])('a remembered Basic login, a %s and %o sign a named session in: %s', async (method, headers, authenticated) => {
    const { sessionId } = (await server.anonymous('POST', '/api/sessions')).json;
    const target = `/api/sessions/this?sessionId=${sessionId}`;
    await user.send(method, target, { headers });
    expect((await server.anonymous('GET', target)).json.authenticated).toBe(authenticated);
  });
});

describe('logins', () => {
  const as = (authorization, options = {}) =>
    server.anonymous('GET', path(owned, '?index=2'), { ...options, headers: { authorization } });
  const sessionOf = async (someone) => (await someone.send('POST', '/api/sessions')).json;

  test.each([
    ['an unescaped colon', `Basic ${btoa('300:12345/ADMIN:x')}`, /%3A/],
    ['an unknown scheme', 'Bearer abc', /Basic or Handle/],
    ['broken base64', 'Basic !!', /base64/],
    ['another version', 'Handle version="1"', /version/],
    ['a proof without a session', 'Handle id="300%3A12345/ADMIN", signature="AA"', /sessionId/],
    ['a name that would break the header', basic('300:12345/"\r\nX: é', 'x'), /does not match/],
  ])('%s gives 401 and says why', async (_, authorization, message) => {
    const reply = await as(authorization);
    expect([...outcome(reply), reply.json.handle]).toEqual([401, 402, owned]);
    expect(reply.json.message).toMatch(message);
    expect(reply.headers['www-authenticate']).toMatch(/Handle sessionId="\w+", nonce="[^"]+", error="[^"]+"$/);
  });

  test('a name may be unescaped UTF-8, and in another letter case', async () => {
    const other = await server.makeUser('12345/Zoë');
    const handle = await server.put(server.freshHandle(), [hidden, grant(other)]);
    const authorization = `Basic ${Buffer.from(`300%3A12345/zOë:${other.secret}`).toString('base64')}`;
    expect((await server.anonymous('GET', path(handle), { headers: { authorization } })).text).toContain(
      'private note',
    );
  });

  test.each([
    ['/api/sessions/', true, 405],
    ['/api/sessions/other', true, 403],
    ['/api/sessions', false, 403],
  ])('GET %s with TLS %s gives %i', async (target, secure, status) => {
    expect((await user.send('GET', target, { secure })).status).toBe(status);
  });

  test('a session ends with its key', async () => {
    const other = await server.makeUser();
    const authorization = `Handle sessionId="${(await sessionOf(other)).sessionId}"`;
    expect((await as(authorization)).status).toBe(403);
    await server.put(other.handle, [{ index: 300, type: 'HS_SECKEY', data: 'a new secret' }]);
    expect((await as(authorization)).status).toBe(401);
  });

  test('a failed login in a signed-in session gives 401', async () => {
    const { sessionId } = await sessionOf(user);
    const body = { sessionId, id: user.id, type: 'HS_SECKEY', alg: 'SHA1', cnonce: 'AAAA', signature: 'AAAA' };
    const { status, json } = await server.anonymous('PUT', '/api/sessions/this', { body });
    expect([status, json.authenticated]).toEqual([401, undefined]);
  });

  test('the server proves itself on any route', async () => {
    const reply = await as('Handle cnonce=AAAA');
    expect(reply.status).toBe(200);
    expect(reply.headers['www-authenticate']).toMatch(/serverAlg="SHA-256", serverSignature="[^"]{344}"/);
  });

  test('a burst of guesses is cut short, and others still sign in', async () => {
    const victim = await server.makeUser();
    const agent = new Agent({ keepAlive: true, maxSockets: 60 });
    const replies = await Promise.all(
      Array.from({ length: 60 }, (_, n) => as(basic(victim.id, `guess ${n}`), { tls: { agent } })),
    );
    agent.destroy();
    expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([401, 429]));
    expect((await as(basic(user.id, user.secret))).status).toBe(200);
  });

  test('a verification is refused if it asks for too much work or too short a key', async () => {
    const [nonce, cnonce] = [randomBytes(16), randomBytes(16)];
    const signature = createHmac('sha1', user.secret).update(nonce).update(cnonce).digest('base64');
    const fields = {
      nonce: nonce.toString('base64'),
      cnonce: cnonce.toString('base64'),
      signature,
      salt: 'AAAA',
      length: 160,
    };
    const verify = (more) =>
      server.anonymous('POST', `/api/verifications/${user.id}`, { body: { ...fields, ...more } });
    expect((await verify({ alg: 'hmac-sha1' })).json.isValid).toBe(true);
    expect(outcome(await verify({ alg: 'PBKDF2WithHmacSHA1', iterations: 1e9 }))).toEqual([400, 4]);
    expect(outcome(await verify({ alg: 'PBKDF2WithHmacSHA1', iterations: 1, length: 8 }))).toEqual([400, 4]);
  });

  test('a certificate counts for the rest of its connection, until it is withdrawn or its key is removed', async () => {
    const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    const key = { index: 300, type: 'HS_PUBKEY', data: { format: 'key', value: publicKey.export({ format: 'jwk' }) } };
    const handle = await server.put(server.freshHandle(), [key]);
    const cert = await selfSignedCertificate(privateKey, `300:${handle}`);
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    const tls = { agent, cert, key: privateKey.export({ type: 'pkcs8', format: 'pem' }) };
    const ask = async (clientCert?) => {
      const headers = clientCert ? { authorization: `Handle clientCert="${clientCert}"` } : {};
      return (await server.anonymous('GET', '/api/sessions/this', { tls, headers })).json;
    };
    const states = [await ask(), await ask('true'), await ask(), await ask('false'), await ask('true')];
    await server.put(handle, []);
    const last = await ask();
    agent.destroy();
    expect(states.map(({ authenticated }) => authenticated)).toEqual([false, true, true, false, true]);
    expect(last).toEqual({ authenticated: false, error: expect.stringContaining('does not match') });
  });

  test('a certificate that never arrived is named as the cause', async () => {
    const reply = await server.anonymous('DELETE', path(owned), {
      headers: { authorization: 'Handle clientCert="true"' },
    });
    expect([reply.status, reply.json.message]).toEqual([401, expect.stringContaining('no certificate arrived')]);
  });
});

describe('conditional requests', () => {
  const tagOf = async (target, as = server.root) => (await as('GET', target)).headers.etag;
  const write = (target, tag, data) =>
    server.root('PUT', target, { body: [urlJson(data)], headers: { 'if-match': tag } });

  test('of writers who read the same record, one wins', async () => {
    const target = path(await server.put(server.freshHandle(), [urlJson('start')]));
    const tag = await tagOf(target);
    const replies = await Promise.all(['a', 'b', 'c', 'd'].map((data) => write(target, tag, data)));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 412, 412, 412]);
    expect((await server.root('DELETE', target, { headers: { 'if-match': tag } })).status).toBe(412);
    expect((await server.root('DELETE', target, { headers: { 'if-match': await tagOf(target) } })).status).toBe(200);
    expect((await write(target, '*', 'e')).status).toBe(412);
  });

  test("a private change stops an admin's write, and does not show in the public tag", async () => {
    const handle = await server.put(server.freshHandle(), [urlJson('start'), hidden]);
    const [own, open, ofIndex] = [
      await tagOf(path(handle)),
      await tagOf(path(handle), server.anonymous),
      await tagOf(path(handle, '?index=1')),
    ];
    await server.root('PUT', path(handle, '?index=2'), { body: { ...hidden, data: 'changed' } });
    expect(await tagOf(path(handle), server.anonymous)).toBe(open);
    expect((await write(path(handle), own, 'a')).status).toBe(412);
    expect((await write(path(handle, '?index=1'), ofIndex, 'a')).status).toBe(200);
  });

  test('If-None-Match saves a read, and guards a create', async () => {
    const headers = { 'if-none-match': await tagOf(path(owned)) };
    expect((await server.root('GET', path(owned), { headers })).status).toBe(304);
    const create = (handle) => server.root('PUT', path(handle), { body: [], headers: { 'if-none-match': '*' } });
    expect([(await create(owned)).status, (await create(server.freshHandle())).status]).toEqual([412, 201]);
  });

  test('a stranger learns nothing from a precondition', async () => {
    const stranger = await server.makeUser();
    expect((await stranger.send('DELETE', path(owned), { headers: { 'if-match': '"x"' } })).status).toBe(403);
  });
});
