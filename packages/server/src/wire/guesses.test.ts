// What a caller without the key must not gain by guessing.
import { createHmac } from 'node:crypto';
import { Flag, makeValue, Right } from '@hdl/core';
import { deriveKey, encodeSecretProof, MacCode } from '@hdl/core/node';
import { beforeAll, expect, test } from 'vitest';
import { restServer } from '../../../../test/support/rest.ts';
import { adminValue } from '../../../../test/support/values.ts';
import { ask, askAs, encode } from '../../../../test/support/wire.ts';

let server;
let user;

beforeAll(async () => {
  server = await restServer();
  user = await server.makeUser();
});

async function createRecord(...values) {
  const handle = server.freshHandle();
  expect((await askAs(server.port, server.admin, { kind: 'create', handle, values })).code).toBe(1);
  return handle;
}

/** With 8 bits, one of 256 keys gives this MAC, whatever the secret. */
async function derivedProof(bits, ...data) {
  const derivation = { salt: Buffer.from('salt'), iterations: 1, bits };
  const key = await deriveKey(Buffer.from(user.secret), derivation);
  return { code: MacCode.pbkdf2, derivation, mac: createHmac('sha1', key).update(Buffer.concat(data)).digest() };
}

test.each([
  { bits: 8, code: 406, authenticated: false },
  { bits: 120, code: 406, authenticated: false },
  { bits: 128, code: 1, authenticated: true },
])('a proof by a derived key of $bits bits logs in: $authenticated', async ({ bits, code, authenticated }) => {
  const handle = await createRecord(adminValue(user));
  const { reply, digest, sessionId } = await ask(server.port, encode({ kind: 'delete', handle }));
  const proof = encodeSecretProof(await derivedProof(bits, reply.nonce, digest.digest));
  const answer = { kind: 'answerChallenge', keyType: 'HS_SECKEY', identity: user, proof };
  expect((await ask(server.port, encode(answer, { sessionId }))).code).toBe(code);

  const session = (await server.anonymous('POST', '/api/sessions')).json;
  const { mac } = await derivedProof(bits, Buffer.from(session.nonce, 'base64'), Buffer.from('cnonce'));
  const method = { type: 'HS_SECKEY', alg: 'PBKDF2-HMAC-SHA1', salt: btoa('salt'), iterations: 1, length: bits };
  const body = {
    ...method,
    sessionId: session.sessionId,
    id: user.id,
    cnonce: btoa('cnonce'),
    signature: mac.toString('base64'),
  };
  const login = await server.anonymous('PUT', '/api/sessions/this', { body });
  expect(login.json.authenticated === true).toBe(authenticated);
});

test.each(['addValues', 'create'])('%s in the name of a reader tells nothing about a private value', async (kind) => {
  const [reader, note] = [adminValue(user, Right.readValues), makeValue(5, 'NOTE', 'private', { permissions: 0b1100 })];
  const handle = await createRecord(reader, note);
  const guess = async (text) => {
    const request = { kind, handle, values: [reader, { ...note, data: Buffer.from(text) }] };
    return (await askAs(server.port, { ...user, secret: Buffer.from('wrong') }, request, { flags: Flag.overwrite }))
      .reply;
  };
  expect(await guess('private')).toEqual(await guess('other'));
});
