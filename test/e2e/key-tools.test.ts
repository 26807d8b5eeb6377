import { X509Certificate } from 'node:crypto';
import { copyFileSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { request } from 'node:https';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { readKeyFile, sameKey } from '@hdl/core/node';
import { describe, expect, test } from 'vitest';
import { fixture, hdl, scratchFolder } from '../support/hdl.ts';
import { runningServer } from '../support/servers.ts';

const sample = (name) => fixture('samples/conversions', name);
const scratch = (name) => join(scratchFolder(), name);
const open = (path, passphrase?) => readKeyFile(path, async () => Buffer.from(passphrase));
const modeOf = (path) => statSync(path).mode & 0o777;
const schemeOf = (path) => readFileSync(path).readUInt32BE();

function copyOf(name) {
  const path = scratch(name);
  copyFileSync(sample(name), path);
  return path;
}

describe('keygen', () => {
  test('takes piped answers, and asks again until the passphrases agree', async () => {
    const [privateFile, publicFile] = [scratch('priv.bin'), scratch('pub.bin')];
    expect((await hdl(['keygen', privateFile, publicFile], { input: 'y\na\nb\nk\nk\n' })).status).toBe(0);
    const key = await open(privateFile, 'k');
    expect([schemeOf(privateFile), modeOf(privateFile), key.asymmetricKeyDetails.modulusLength]).toEqual([
      4, 0o600, 2048,
    ]);
    expect(sameKey(key, await open(publicFile))).toBe(true);
  });

  test("takes Handle.Net's options", async () => {
    const privateFile = scratch('priv.bin');
    await hdl(['keygen', '-alg', 'dsa', '-keysize', 1024, privateFile, scratch('pub.bin')], { input: 'n\n' });
    expect((await open(privateFile)).asymmetricKeyDetails).toEqual({ modulusLength: 1024, divisorLength: 160 });
  });

  test.each([
    { options: [], status: 1, complaint: '--no-encrypt' },
    { options: ['-alg', 'EC'], status: 2, complaint: 'RSA and DSA' },
    { options: ['-keysize', 100], status: 2, complaint: 'from 1024' },
  ])('writes nothing with $options and no answers', async ({ options, status, complaint }) => {
    const privateFile = scratch('priv.bin');
    const result = await hdl(['keygen', ...options, privateFile, scratch('pub.bin')]);
    expect(result).toMatchObject({ status, stderr: expect.stringContaining(complaint) });
    expect(existsSync(privateFile)).toBe(false);
  });

  test('keeps the old private key if the public one cannot be written', async () => {
    const privateFile = copyOf('rsa-private.bin');
    for (const publicFile of [privateFile, scratch('no/such/folder')]) {
      expect((await hdl(['keygen', '--no-encrypt', privateFile, publicFile])).status).not.toBe(0);
      expect(readFileSync(privateFile)).toEqual(readFileSync(sample('rsa-private.bin')));
    }
  });
});

describe('keyutil', () => {
  test.each([
    { answers: '1\nnew\nnew\n3\n', scheme: 4 },
    { answers: '2\n', scheme: 1 },
    { answers: '6\r\nnew\r\nnew\r\n', scheme: 0 },
    { answers: '7\nnew\nnew\n3\n', scheme: 2 },
  ])('rewrites a key in scheme $scheme from the piped menu', async ({ answers, scheme }) => {
    const file = copyOf('rsa-private-encrypted.bin');
    const result = await hdl(['keyutil', file], { input: `sample-admin\n${answers}` });
    expect(result).toMatchObject({ status: 0, stdout: `Private key saved to file: ${file}\n` });
    expect([schemeOf(file), modeOf(file)]).toEqual([scheme, 0o600]);
    expect(sameKey(await open(file, 'new'), await open(sample('rsa-public.bin')))).toBe(true);
  });

  test.each(['wrong\n2\n', 'sample-admin\n1\nnew\n', 'sample-admin\n9\n'])(
    'leaves the file alone after %j',
    async (input) => {
      const file = copyOf('rsa-private-encrypted.bin');
      expect((await hdl(['keyutil', file], { input })).status).not.toBe(0);
      expect(readFileSync(file)).toEqual(readFileSync(sample('rsa-private-encrypted.bin')));
    },
  );

  test('encrypts and decrypts a PEM file without prompts, and keeps its certificate', async () => {
    const file = copyOf('rsa-private.pem');
    const certificate = (await hdl(['keyutil', 'certificate', file, '--id', '300:12345/Zoë'])).stdout;
    expect(new X509Certificate(certificate).subject).toBe('UID=300:12345/Zoë');
    const both = readFileSync(file, 'utf8') + certificate;
    writeFileSync(file, both);
    await hdl(['keyutil', 'encrypt', file], { env: { HDL_NEW_PASSPHRASE: 'new' } });
    expect(readFileSync(file, 'utf8')).toContain('BEGIN ENCRYPTED PRIVATE KEY');
    await hdl(['keyutil', 'decrypt', file], { env: { HDL_PASSPHRASE: 'new' } });
    expect(readFileSync(file, 'utf8')).toBe(both);
  });

  test.each([
    { args: ['encrypt', 'rsa-private.jwk'], complaint: 'JWK form cannot be encrypted' },
    { args: ['decrypt', 'rsa-public.bin'], complaint: 'is a public key' },
    { args: ['show', 'site-v9.bin'], complaint: 'not a key' },
    { args: ['certificate', 'dsa-private.bin', '--id', '300:12345/A'], complaint: 'needs an RSA key' },
    { args: ['check', 'rsa-private.bin', sample('dsa-public.bin')], complaint: 'are not a pair' },
  ])('$args.0 fails: $complaint', async ({ args: [command, file, ...rest], complaint }) => {
    const result = await hdl(['keyutil', command, copyOf(file), ...rest]);
    expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(complaint) });
  });

  test('shows one fingerprint for a pair, whatever the forms', async () => {
    const files = [sample('rsa-private-encrypted.bin'), sample('rsa-public.jwk')];
    const [first, second] = JSON.parse(
      (await hdl(['keyutil', 'show', ...files, '--json'], { input: 'sample-admin' })).stdout,
    );
    expect(first).toMatchObject({ kind: 'private', form: 'handle', encryption: 'aes', algorithm: 'RSA', bits: 2048 });
    expect(second).toMatchObject({ kind: 'public', form: 'jwk', fingerprint: first.fingerprint });
    const checked = await hdl(['keyutil', 'check', ...files], { input: 'sample-admin' });
    expect(checked).toMatchObject({ status: 0, stdout: expect.stringContaining(`are a pair: ${first.fingerprint}`) });
  });

  test('lists the keys of the server directory when it is given nothing', async () => {
    const { status, stdout } = await hdl(['keyutil'], { cwd: fixture('samples/server-v9') });
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^admpriv.bin: private key, handle form, encrypted \(aes\).*\nadmpub.bin: RSA 2048 public key.*SHA256:/,
    );
  });

  test('makes a certificate with which the administrator signs in', async () => {
    const { dir, httpPort } = await runningServer();
    const [certFile, keyFile] = [scratch('admin.crt'), scratch('admin.key')];
    const outputs = ['-o', certFile, '--key-output', keyFile];
    await hdl(['keyutil', 'certificate', join(dir, 'admpriv.bin'), '--id', '300:12345/ADMIN', ...outputs]);
    const tls = { cert: readFileSync(certFile), key: readFileSync(keyFile), rejectUnauthorized: false };
    const options = {
      ...tls,
      method: 'PUT',
      headers: { authorization: 'Handle clientCert="true"', 'content-type': 'application/json' },
    };
    const response = await new Promise((answered) => {
      request(`https://127.0.0.1:${httpPort}/api/handles/12345/a`, options, answered).end(
        '{"index":1,"type":"URL","data":"x:"}',
      );
    });
    expect(await json(response)).toMatchObject({ responseCode: 1 });
    expect(modeOf(keyFile)).toBe(0o600);
  });
});

describe('convert-key', () => {
  test.each([
    { args: ['rsa-private-encrypted.bin', '-passin', 'sample-admin', '-format', 'handle'], to: 'rsa-private.bin' },
    { args: ['rsa-private-encrypted.pem', '-passin=sample-pem'], to: 'rsa-private.bin' },
    { args: ['--f=JWK', 'dsa-private.bin'], to: 'dsa-private.jwk' },
    { args: ['--public', 'rsa-private.bin', '-output', '-'], to: 'rsa-public.pem' },
  ])('$args gives $to', async ({ args, to }) => {
    expect((await hdl(['convert-key', ...args], { cwd: sample('') })).bytes).toEqual(readFileSync(sample(to)));
  });

  test('works as a filter', async () => {
    const { bytes } = await hdl(['convert-key'], { input: readFileSync(sample('dsa-private.pem')) });
    expect(bytes).toEqual(readFileSync(sample('dsa-private.bin')));
  });

  test('encrypts into a private file, with a passphrase that looks like an option', async () => {
    const output = scratch('key.bin');
    await hdl(['convert-key', '-crypt', '-passout', '-secret', sample('rsa-private.pem'), output]);
    expect([schemeOf(output), modeOf(output), (await open(output, '-secret')).type]).toEqual([4, 0o600, 'private']);
  });

  test.each([
    { args: ['rsa-private.bin', '-crypt', '-f', 'jwk'], complaint: 'cannot be encrypted' },
    { args: ['rsa-private-encrypted.bin', '-passin', 'wrong'], complaint: 'passphrase is wrong' },
    { args: ['values.json'], complaint: 'values.json: This is not a key' },
  ])('fails: $complaint', async ({ args, complaint }) => {
    const result = await hdl(['convert-key', ...args], { cwd: sample('') });
    expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(complaint) });
  });
});
