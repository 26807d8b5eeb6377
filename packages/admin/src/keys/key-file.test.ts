import { createHash, createPrivateKey, generateKeyPairSync, sign as nodeSign, verify as nodeVerify } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { decodePublicJwk, HdlError } from '@hdl/core';
import { decodePublicKey } from '@hdl/core/node';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPrivateKey, readPublicKey } from './key-file.ts';
import { fingerprintOf, sign, verify } from './signatures.ts';

const FOLDER = 'test/fixtures/vectors/keys';
const vectors = JSON.parse(readFileSync('test/fixtures/vectors/crypto.json', 'utf8'));
const keyFile = (name) => readFileSync(`${FOLDER}/${name}`);
const named = (pattern) => readdirSync(FOLDER).filter((name) => pattern.test(name));
const keyOf = (file) => file.split('.')[0];
const message = Buffer.from('a challenge');
const files = [...vectors.privateKeyFiles, vectors.encryptedPem, ...named(/\.priv\./).map((file) => ({ file }))];

async function signsAs(name, file, passphrase) {
  const key = await readPrivateKey(file, passphrase && Buffer.from(passphrase));
  return nodeVerify('sha256', message, decodePublicKey(keyFile(`${name}.pub.bin`)), await sign(key, message));
}

test.each(files)('$file signs', async ({ file, passphrase }) => {
  expect(await signsAs(keyOf(file), keyFile(file), passphrase)).toBe(true);
});

test.each(files.filter(({ passphrase }) => passphrase))('$file needs its passphrase', async ({ file }) => {
  await expect(readPrivateKey(keyFile(file), undefined)).rejects.toMatchObject({ code: 'NO_PASSPHRASE' });
  await expect(readPrivateKey(keyFile(file), Buffer.from('no'))).rejects.toMatchObject({ code: 'WRONG_PASSPHRASE' });
});

test.each([
  { type: 'pkcs1' },
  { type: 'pkcs1', cipher: 'aes-256-cbc', passphrase: 'pässwörd €' },
  { type: 'pkcs1', cipher: 'des-ede3-cbc', passphrase: 'secret' },
  { type: 'pkcs8', cipher: 'aes-256-cbc', passphrase: 'pässwörd €' },
  { type: 'pkcs8', cipher: 'des-ede3-cbc', passphrase: 'secret' },
])("OpenSSL's $type with $cipher signs, also as Windows saves it", async (options) => {
  const pem = createPrivateKey(keyFile('v9-rsa2048.priv.pem')).export({ format: 'pem', ...options });
  const file = Buffer.from(`\ufeff${pem.replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await signsAs('v9-rsa2048', file, options.passphrase)).toBe(true);
});

test.each(named(/\.(pub|priv)\.|scheme1\./))('%s gives the public numbers alone', async (file) => {
  expect(await readPublicKey(keyFile(file))).toEqual(decodePublicJwk(keyFile(`${keyOf(file)}.pub.bin`)));
});

test.each(named(/\.pub\.bin/))('%s has its fingerprint, and verifies only what it signed', async (file) => {
  const key = decodePublicJwk(keyFile(file));
  const spki = decodePublicKey(keyFile(file)).export({ format: 'der', type: 'spki' });
  expect(await fingerprintOf(key)).toBe(`SHA256:${createHash('sha256').update(spki).digest('hex')}`);
  const signature = nodeSign('sha256', message, createPrivateKey(keyFile(`${keyOf(file)}.priv.pem`)));
  expect(await verify(key, message, signature)).toBe(true);
  expect(await verify(key, Buffer.from('another'), signature)).toBe(false);
  expect(await verify(key, message, signature.subarray(0, 3))).toBe(false);
});

test('the wrong kind of key is named', async () => {
  const curve = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ format: 'pem', type: 'pkcs8' });
  await expect(readPrivateKey(Buffer.from(curve), undefined)).rejects.toThrow('only RSA and DSA');
  await expect(readPrivateKey(keyFile('v9-rsa2048.pub.bin'), undefined)).rejects.toThrow('This is a public key');
  await expect(readPublicKey(keyFile('v9-rsa2048.scheme4.bin'))).rejects.toThrow('encrypted private key');
});

test('a damaged file gives a key or an HdlError', async () => {
  const damaged = fc
    .tuple(fc.constantFrom(...named(/dsa1024|rsa1024/)), fc.nat(), fc.nat(255), fc.nat(2000))
    .map(([file, at, byte, length]) => {
      const bytes = keyFile(file);
      bytes[at % bytes.length] = byte;
      return bytes.subarray(0, length);
    });
  const reads = (file) => readPublicKey(file).then(Boolean, (error) => error instanceof HdlError);
  await fc.assert(fc.asyncProperty(damaged, reads), { numRuns: 300 });
});
