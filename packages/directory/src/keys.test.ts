import { createPrivateKey, X509Certificate } from 'node:crypto';
import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createSecureContext } from 'node:tls';
import { encodePrivateKeyFile, sameKey } from '@hdl/core/node';
import { selfSignedCertificate } from '@hdl/core/node/certificates';
import { expect, test } from 'vitest';
import { fixture, scratchFolder } from '../../../test/support/hdl.ts';
import { loadServerKeys } from './keys.ts';
import { readServerDirectory } from './read.ts';

const otherKey = createPrivateKey(readFileSync(fixture('vectors/keys/v9-rsa2048.priv.pem')));
const PASSPHRASES = { 'privkey.bin': 'sample-server', 'serverCertificatePrivateKey.bin': 'other' };

function sample(version) {
  const dir = scratchFolder();
  cpSync(fixture(`samples/server-${version}`), dir, { recursive: true });
  const asked = [];
  const ask = async (file) => {
    asked.push(basename(file));
    return Buffer.from(PASSPHRASES[basename(file)]);
  };
  return { asked, file: (name) => join(dir, name), load: () => loadServerKeys(readServerDirectory(dir), ask) };
}

test("the certificate is made once, for the server's own key", async () => {
  const { file, load } = sample('v9');
  const { privateKey, tls } = await load();
  expect(sameKey(new X509Certificate(readFileSync(file('serverCertificate.pem'))).publicKey, privateKey)).toBe(true);
  expect((await load()).tls).toEqual(tls);
});

test('a DSA server gets a private RSA key for TLS, and keeps it', async () => {
  const { file, load, asked } = sample('v7');
  const { privateKey, tls } = await load();
  expect([privateKey.asymmetricKeyType, createPrivateKey(tls.key).asymmetricKeyType]).toEqual(['dsa', 'rsa']);
  expect(statSync(file('serverCertificatePrivateKey.bin')).mode & 0o777).toBe(0o600);
  expect((await load()).tls).toEqual(tls);
  expect(asked).toEqual([]);
});

test("an operator's chain is served whole, and passphrases are asked in Handle.Net's order", async () => {
  const { file, load, asked } = sample('v9');
  const chain = (await selfSignedCertificate(otherKey)) + (await selfSignedCertificate(otherKey));
  writeFileSync(file('serverCertificate.pem'), `\ufeff${chain.replaceAll('\n', '\r\n')}`);
  writeFileSync(file('serverCertificatePrivateKey.bin'), await encodePrivateKeyFile(otherKey, Buffer.from('other')));
  expect((await load()).tls.cert).toBe(chain);
  expect(asked).toEqual(Object.keys(PASSPHRASES));
});

test('a certificate may have an elliptic-curve key in PEM form', async () => {
  const { file, load } = sample('v9');
  cpSync(fixture('tls/p256-certificate.pem'), file('serverCertificate.pem'));
  cpSync(fixture('tls/p256-key.pem'), file('serverCertificatePrivateKey.bin'));
  const { tls } = await load();
  expect(createPrivateKey(tls.key).asymmetricKeyType).toBe('ec');
  expect(() => createSecureContext(tls)).not.toThrow();
});

test.each([
  { name: 'privkey.bin', content: () => encodePrivateKeyFile(otherKey), says: /privkey.bin does not match.*siteinfo/ },
  { name: 'serverCertificate.pem', content: () => selfSignedCertificate(otherKey), says: 'is not for the key in' },
  { name: 'serverCertificate.pem', content: () => 'hello', says: /\.pem: This is not an X.509 certificate/ },
])('a wrong $name is refused: $says', async ({ name, content, says }) => {
  const { file, load } = sample('v9');
  writeFileSync(file(name), await content());
  await expect(load()).rejects.toThrow(says);
});
