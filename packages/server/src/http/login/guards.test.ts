import { randomBytes, sign } from 'node:crypto';
import { readPrivateKeyFile } from '@hdl/core/node';
import { beforeAll, expect, test } from 'vitest';
import { signIn } from '../../../../../test/support/http.ts';
import { keyValue } from '../../../../../test/support/private-root.ts';
import { basic, restServer } from '../../../../../test/support/rest.ts';
import { lookUp } from '../../../../../test/support/scripted-server.ts';
import { askAs } from '../../../../../test/support/wire.ts';

let server;
let twin;
const base64 = (bytes) => bytes.toString('base64');

beforeAll(async () => {
  server = await restServer();
  twin = { handle: '12345/twin', index: 300, key: await readPrivateKeyFile(`${server.dir}/privkey.bin`, undefined) };
  await askAs(server.port, server.admin, { kind: 'create', handle: twin.handle, values: [keyValue(300, twin.key)] });
});

async function logsIn(sessionId, cnonce, signature) {
  const body = { sessionId, id: '300:12345/twin', type: 'HS_PUBKEY', alg: 'SHA256', cnonce: base64(cnonce), signature };
  return (await server.anonymous('PUT', '/api/sessions/this', { body })).json.authenticated === true;
}

test("the server's proof of itself is no login, though the holder of its key can sign in", async () => {
  const cnonce = randomBytes(16);
  const { json } = await server.anonymous('POST', '/api/sessions', { body: { cnonce: base64(cnonce) } });
  expect(json.serverSignature).toBeTypeOf('string');
  expect(await logsIn(json.sessionId, cnonce, json.serverSignature)).toBe(false);
  await expect(signIn(server.httpPort, twin)).resolves.toBeTypeOf('function');
});

test("what the server's key could have signed in a TLS handshake is no login", async () => {
  const { sessionId, nonce } = (await server.anonymous('POST', '/api/sessions')).json;
  const cnonce = randomBytes(16 + 32 + 36);
  const signature = sign('sha256', Buffer.concat([Buffer.from(nonce, 'base64'), cnonce]), twin.key);
  expect(await logsIn(sessionId, cnonce, base64(signature))).toBe(false);
});

test('guesses at one key count together however it is spelled, and hold up no other key', async () => {
  const { handle } = await server.makeUser();
  await server.put(
    handle,
    ['a', 'b'].map((data, n) => ({ index: 300 + n, type: 'HS_SECKEY', data })),
  );
  const attempt = (id, word) =>
    server.anonymous('GET', '/api/sessions/this', { headers: { authorization: basic(id, word) } });
  const spellings = Array.from(
    { length: 30 },
    (_, n) => `${'0'.repeat(n % 6)}300:${n % 5 ? handle.toUpperCase() : handle}`,
  );
  const burst = spellings.map((id) => attempt(id, 'wrong'));
  await Promise.any(burst.map(async (reply) => expect((await reply).status).toBe(429)));
  expect((await attempt(`301:${handle}`, 'b')).json.authenticated).toBe(true);
  await Promise.all(burst);
});

test('a name past the limit is refused as a handle and as an identity', async () => {
  const long = `12345/${'a'.repeat(8187)}`;
  const codeOf = async (credentials, operation) => (await askAs(server.port, credentials, operation)).code;
  expect([await codeOf(undefined, lookUp(long.slice(0, -1))), await codeOf(undefined, lookUp(long))]).toEqual([
    100, 102,
  ]);
  expect(await codeOf({ ...twin, handle: long }, { kind: 'delete', handle: twin.handle })).not.toBe(1);
  expect(await codeOf(server.admin, { kind: 'listHandles', handle: long })).toBe(102);
});
