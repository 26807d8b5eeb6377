// Every byte string here was recorded from Handle.Net.
import { createHash, createPrivateKey, createPublicKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { modularPower, toBigInt } from '../keys/der.ts';
import { version } from '../wire/codes.ts';
import { decodeMessage, digestCodeFor, encodeMessage, replacePayload } from '../wire/message.ts';
import { decodeReply, writeReply } from '../wire/replies.ts';
import { decodeRequest, writeRequest } from '../wire/requests.ts';
import { Cipher, deriveKey } from './ciphers.ts';
import { credentialOf, macMessage, signMessage, verifyMessageMac, verifyMessageSignature } from './credentials.ts';
import { digestRequest } from './digests.ts';
import {
  decodeSecretProof,
  encodeSecretProof,
  makeProof,
  secretMac,
  verifyNamedSignature,
  verifySecretProof,
} from './proofs.ts';
import {
  agreeOnKey,
  decodeDhKey,
  decodeSessionOffer,
  decryptMessage,
  encodeDhKey,
  encodeSessionOffer,
  encryptMessage,
  generateDhKey,
  ReplayWindow,
} from './sessions.ts';
import { decodeNamedSignature } from './signatures.ts';

const vectors = JSON.parse(readFileSync('test/fixtures/vectors/crypto.json', 'utf8'));
const bytes = (hex) => Buffer.from(hex, 'hex');
const packed = (text) => version(...text.split('.').map(Number));
const privateKey = (name) => createPrivateKey(readFileSync(`test/fixtures/vectors/keys/${name}.priv.pem`));
const publicKey = (name) => createPublicKey(privateKey(name));
const unsigned = (wire) => replacePayload(wire, decodeMessage(wire).headerAndBody, Buffer.alloc(4));

function withOtherFlags(wire) {
  const changed = Buffer.from(wire);
  changed[29] ^= 0x40;
  return decodeMessage(changed);
}

/** Decodes a request, and checks that it is written back the same. */
function requestIn(hex) {
  const message = decodeMessage(bytes(hex));
  const request = decodeRequest(message.opCode, message.body);
  expect(encodeMessage(message, (out) => writeRequest(out, request))).toEqual(bytes(hex));
  return request;
}

/** Decodes a reply, and checks that it is written back the same, but for its credential. */
function replyIn(hex) {
  const message = decodeMessage(bytes(hex));
  const { reply, digest } = decodeReply(message);
  expect(encodeMessage(message, (out) => writeReply(out, reply, digest))).toEqual(unsigned(bytes(hex)));
  return { reply, digest };
}

test.each(vectors.challenges)('a challenge of version $replyVersion', (vector) => {
  const digest = digestRequest(bytes(vector.requestHeaderAndBody), digestCodeFor(packed(vector.replyVersion)));
  expect(digest).toEqual({ code: vector.digestCode, digest: bytes(vector.digest) });
  expect(replyIn(vector.challengeWire)).toEqual({ reply: { kind: 'challenge', nonce: bytes(vector.nonce) }, digest });
});

test.each(vectors.secretKeyProofs)('a proof with code $code of secret $secret', async (vector) => {
  const [secret, data] = [bytes(vector.secret), bytes(vector.nonce + vector.digest)];
  const proof = decodeSecretProof(bytes(vector.proof));
  expect(await verifySecretProof(secret, data, proof)).toBe(true);
  expect(await verifySecretProof(secret.subarray(1), data, proof)).toBe(false);

  const derivation = vector.salt && { salt: bytes(vector.salt), iterations: vector.iterations, bits: vector.keyBits };
  const method = { code: vector.code, derivation };
  const made = vector.version
    ? await makeProof({ secret }, data, packed(vector.version))
    : encodeSecretProof({ ...method, mac: await secretMac(secret, data, method) });
  expect(made.toString('hex')).toBe(vector.proof);
  if (derivation) expect(await deriveKey(secret, derivation)).toEqual(bytes(vector.derivedKey));
});

test('a hashed secret is used as its hex digits, and proves nothing about the password', async () => {
  const { password, secret } = vectors.hashedSecret;
  const data = bytes('0102');
  const hashed = Buffer.from(createHash('sha1').update(password).digest('hex'));
  const proof = decodeSecretProof(await makeProof({ secret: hashed }, data, version(2, 11)));
  expect(await verifySecretProof(Buffer.from(secret), data, proof)).toBe(true);
  expect(await verifySecretProof(Buffer.from(password), data, proof)).toBe(false);
});

test.each(vectors.publicKeyProofs)('a proof by $key at version $version', async (vector) => {
  const data = bytes(vector.nonce + vector.digest);
  expect(requestIn(vector.answerWire)).toMatchObject({ keyType: 'HS_PUBKEY', proof: bytes(vector.proof) });
  const made = await makeProof({ key: privateKey(vector.key) }, data, packed(vector.version));
  expect(decodeNamedSignature(made).hashName).toBe(vector.hashName);
  for (const proof of [bytes(vector.proof), made]) {
    expect(await verifyNamedSignature(publicKey(vector.key), data, proof)).toBe(true);
    expect(await verifyNamedSignature(publicKey(vector.key), data.subarray(1), proof)).toBe(false);
  }
  // DSA signatures are random.
  if (vector.key.includes('rsa')) expect(made).toEqual(bytes(vector.proof));
});

test('a request to verify a challenge, and its reply', async () => {
  const { secret, requestWire, unsignedReplyWire } = vectors.verifyChallenge;
  const { nonce, digest, proof } = requestIn(requestWire);
  expect(await verifySecretProof(bytes(secret), Buffer.concat([nonce, digest]), decodeSecretProof(proof))).toBe(true);
  expect(replyIn(unsignedReplyWire).reply).toEqual({ kind: 'verified', valid: true });
});

test.each(vectors.certifiedReplies)('a reply certified by $key at version $version', async (vector) => {
  const wire = bytes(vector.wire);
  const signatureIn = (message) => decodeNamedSignature(credentialOf(decodeMessage(message)).namedSignature);
  expect(signatureIn(wire)).toEqual({ hashName: vector.hashName, signature: bytes(vector.signature) });
  const signed = await signMessage(unsigned(wire), privateKey(vector.key));
  expect(signatureIn(signed).hashName).toBe(vector.hashName);
  for (const message of [wire, signed]) {
    expect(await verifyMessageSignature(decodeMessage(message), publicKey(vector.key))).toBe(true);
    expect(await verifyMessageSignature(withOtherFlags(message), publicKey(vector.key))).toBe(false);
  }
  if (vector.key.includes('rsa')) expect(signed).toEqual(wire);
});

test.each(vectors.sessionMacs)('a session MAC at version $version', ({ wire, sessionKey, counter }) => {
  const key = bytes(sessionKey);
  expect(macMessage(unsigned(bytes(wire)), key, counter).toString('hex')).toBe(wire);
  expect(verifyMessageMac(decodeMessage(bytes(wire)), key)).toBe(counter);
  expect(verifyMessageMac(withOtherFlags(bytes(wire)), key)).toBeUndefined();
  expect(verifyMessageMac(decodeMessage(bytes(wire)), key.toReversed())).toBeUndefined();
});

test.each(vectors.sessionEncryption)('cipher $cipherCode at version $version', (vector) => {
  const session = { cipher: vector.cipherCode, key: bytes(vector.sessionKey), version: packed(vector.version) };
  const clear = decryptMessage(bytes(vector.wire), session);
  expect(clear.subarray(20).toString('hex')).toBe(vector.plaintext);
  expect(encryptMessage(clear, session, bytes(vector.iv)).toString('hex')).toBe(vector.wire);
  expect(decryptMessage(encryptMessage(clear, session), session)).toEqual(clear);
});

test.each(vectors.diffieHellman)('Diffie-Hellman: $name', (vector) => {
  const group = { p: toBigInt(bytes(vector.p)), g: BigInt(vector.g) };
  const [client, server] = [vector.clientPrivate, vector.serverPrivate]
    .map((hex) => toBigInt(bytes(hex)))
    .map((x) => ({ ...group, x, y: modularPower(group.g, x, group.p) }));
  expect(encodeDhKey(client).toString('hex')).toBe(vector.clientPublicKey);
  expect(encodeDhKey(server).toString('hex')).toBe(vector.serverPublicKey);
  for (const [cipher, key] of Object.entries(vector.sessionKeyByCipherCode)) {
    expect(agreeOnKey(client, decodeDhKey(bytes(vector.serverPublicKey)), Number(cipher))).toEqual(bytes(key));
    expect(agreeOnKey(server, decodeDhKey(bytes(vector.clientPublicKey)), Number(cipher))).toEqual(bytes(key));
  }
  const fresh = generateDhKey(group);
  expect(agreeOnKey(fresh, server, Cipher.aes)).toEqual(agreeOnKey(server, fresh, Cipher.aes));
});

test.each(vectors.diffieHellman.filter((vector) => vector.setupRequestWire))('session set-up', async (vector) => {
  expect(requestIn(vector.setupRequestWire)).toMatchObject({ mode: 4, publicKey: bytes(vector.clientPublicKey) });
  const { data } = replyIn(vector.setupReplyWire).reply;
  const { cipher, key } = decodeSessionOffer(data, version(2, 11));
  expect({ cipher, key }).toEqual({ cipher: Cipher.aes, key: decodeDhKey(bytes(vector.serverPublicKey)) });
  expect(encodeSessionOffer(cipher, key, version(2, 11))).toEqual(data);
  const reply = decodeMessage(bytes(vector.setupReplyWire));
  expect(await verifyMessageSignature(reply, publicKey(vector.setupReplySignedBy))).toBe(true);
});

test('a counter is accepted once, in any order, until it is too old', () => {
  const window = new ReplayWindow(3);
  const accepted = [0, 5, 5, 3, 9, 8, 4, 5, 6].filter((counter) => window.accept(counter));
  expect(accepted).toEqual([5, 3, 9, 8, 6]);
});
