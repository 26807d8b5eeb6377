import { createPrivateKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { keyToJwk } from '@hdl/core/node';
import { expect, test } from 'vitest';
import { areAPair } from './describe.ts';
import { encodeKey, openKey } from './key-forms.ts';

const sample = (name) => readFileSync(`test/fixtures/samples/conversions/${name}`);
const FORMS = { bin: 'handle', pem: 'pem', jwk: 'jwk' };

test.each(['rsa-private', 'rsa-public', 'dsa-private', 'dsa-public'])(
  'each form of %s converts to every other, byte for byte as Handle.Net does',
  async (name) => {
    for (const [from, fromForm] of Object.entries(FORMS)) {
      const { key, form } = await openKey(sample(`${name}.${from}`), name, undefined);
      expect(form).toBe(fromForm);
      for (const [to, toForm] of Object.entries(FORMS)) {
        expect(Buffer.from(await encodeKey(key, toForm))).toEqual(sample(`${name}.${to}`));
      }
    }
  },
);

test.each(['pässwörd €', '', 'long '.repeat(30)])('OpenSSL opens a PEM key encrypted with %j', async (passphrase) => {
  const key = createPrivateKey(sample('rsa-private.pem'));
  const pem = await encodeKey(key, 'pem', Buffer.from(passphrase));
  expect(keyToJwk(createPrivateKey({ key: pem, passphrase }))).toEqual(keyToJwk(key));
  expect(() => createPrivateKey({ key: pem, passphrase: 'other' })).toThrow();
});

test('a private key with damaged private numbers is no pair with its public key', async () => {
  const jwk = JSON.parse(sample('rsa-private.jwk').toString());
  const { key: publicKey } = await openKey(sample('rsa-public.bin'), '', undefined);
  const privateKey = (changes) => createPrivateKey({ format: 'jwk', key: { ...jwk, ...changes } });
  expect(await areAPair(privateKey({}), publicKey)).toBe(true);
  expect(await areAPair(publicKey, privateKey({ d: jwk.dp, dp: jwk.dq }))).toBe(false);
});
