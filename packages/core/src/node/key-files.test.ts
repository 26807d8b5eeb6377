import { generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HdlError } from '../errors.ts';
import { KeyScheme } from '../keys/handle-form.ts';
import { decodeKeyFile, encodePrivateKeyFile } from './key-files.ts';
import { encodePublicKey, keyToJwk, sameKey } from './key-objects.ts';

const vectors = JSON.parse(readFileSync('test/fixtures/vectors/crypto.json', 'utf8'));
const keyFile = (name) => readFileSync(`test/fixtures/vectors/keys/${name}`);
const recordedJwk = (name) => JSON.parse(keyFile(name).toString());
const open = (file, passphrase?) =>
  decodeKeyFile(file, async () => Buffer.from(passphrase ?? expect.unreachable('asked for a passphrase')));
const files = [...vectors.privateKeyFiles, vectors.encryptedPem];

test.each(files)('$file opens', async ({ file, key, passphrase }) => {
  // Primes that are worked out, not stored, may come in either order.
  const numbers = ({ qi, ...rest }) => Object.values(rest).sort();
  const opened = keyToJwk(await open(keyFile(file), passphrase));
  expect(numbers(opened)).toEqual(numbers(recordedJwk(`${key}.priv.jwk`)));
});

test.each(files.filter(({ passphrase }) => passphrase))('$file refuses a wrong passphrase', async ({ file }) => {
  await expect(open(keyFile(file), 'wrong')).rejects.toMatchObject({ code: 'WRONG_PASSPHRASE' });
});

describe.each([...new Set(files.map(({ key }) => key))])('%s', (name) => {
  test.each(['pub.bin', 'pub.pem', 'pub.jwk'])('from %s', async (form) => {
    const key = await open(keyFile(`${name}.${form}`));
    expect(encodePublicKey(key)).toEqual(keyFile(`${name}.pub.bin`));
    expect(keyToJwk(key)).toEqual(recordedJwk(`${name}.pub.jwk`));
  });

  test.each(['priv.pem', 'priv.jwk'])('from %s', async (form) => {
    const key = await open(keyFile(`${name}.${form}`));
    expect(await encodePrivateKeyFile(key)).toEqual(keyFile(`${name}.scheme1.bin`));
    expect(encodePublicKey(key)).toEqual(keyFile(`${name}.pub.bin`));
  });
});

test.each(Object.entries(KeyScheme))('a key written as %s reads back', async (_, scheme) => {
  const key = await open(keyFile('v9-rsa2048.scheme1.bin'));
  for (const passphrase of ['', 'pässwörd €']) {
    const file = await encodePrivateKeyFile(key, Buffer.from(passphrase), scheme);
    expect(file.readUInt32BE()).toBe(scheme);
    expect(keyToJwk(await open(file, passphrase))).toEqual(keyToJwk(key));
  }
});

test('the one scheme without a salt is written as Handle.Net writes it', async () => {
  const key = await open(keyFile('v9-dsa1024.scheme1.bin'));
  const file = await encodePrivateKeyFile(key, Buffer.from('correct horse'), KeyScheme.desEcb);
  expect(file).toEqual(keyFile('v9-dsa1024.scheme0.bin'));
});

test.each([
  { type: 'pkcs1' },
  { type: 'pkcs1', cipher: 'aes-128-cbc', passphrase: 'secret' },
  { type: 'pkcs8', cipher: 'aes-256-cbc', passphrase: 'secret' },
])("OpenSSL's PEM %j opens", async (form) => {
  const key = await open(keyFile('v9-rsa2048.scheme1.bin'));
  expect(sameKey(await open(Buffer.from(key.export({ format: 'pem', ...form })), form.passphrase), key)).toBe(true);
});

test('an elliptic-curve key is refused by name', async () => {
  const { publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  await expect(open(Buffer.from(publicKey.export({ format: 'pem', type: 'spki' })))).rejects.toThrow('"ec"');
});

test('a damaged key file gives a key or an HdlError', async () => {
  const forms = ['scheme1.bin', 'scheme2.bin', 'pub.bin', 'priv.pem', 'priv.jwk', 'pub.jwk'];
  const names = ['v7-dsa1024', 'v7-rsa1024'].flatMap((key) => forms.map((form) => `${key}.${form}`));
  const damage = fc.tuple(fc.constantFrom(...names), fc.nat(), fc.nat(255), fc.boolean());
  await fc.assert(
    fc.asyncProperty(damage, async ([name, place, byte, cut]) => {
      const file = keyFile(name);
      file[place % file.length] = byte;
      const outcome = await open(cut ? file.subarray(0, place % file.length) : file, 'correct horse').then(
        (key) => key.asymmetricKeyType,
        (error) => (error instanceof HdlError ? 'refused' : error),
      );
      expect(['rsa', 'dsa', 'refused']).toContain(outcome);
    }),
    { numRuns: 300 },
  );
});
