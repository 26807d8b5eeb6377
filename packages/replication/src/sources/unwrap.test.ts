import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Readable } from 'node:stream';
import { TLSSocket } from 'node:tls';
import { encodePublicKey } from '@hdl/core/node';
import { selfSignedCertificate } from '@hdl/core/node/certificates';
import { expect, onTestFinished, test } from 'vitest';
import { unwrap } from './unwrap.ts';

const [siteKey, otherKey] = [1, 2].map(() => generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey);

async function readFrom(serve, protocol = 'TCP', timeoutMs = 30_000) {
  const source = createServer((socket) => serve(socket.on('error', () => {}))).listen(0, '127.0.0.1');
  await once(source, 'listening');
  const stream = connect(source.address().port, '127.0.0.1').on('error', () => {});
  onTestFinished(() => void [stream.destroy(), source.close()]);
  await once(stream, 'connect');
  const endpoint = { protocol, server: { publicKey: encodePublicKey(siteKey) } };
  const { chunks } = await unwrap({ stream, endpoint }, timeoutMs);
  return Buffer.concat(await Readable.from(chunks).toArray()).toString();
}

const overTls = (key) => async (socket) => {
  const identity = { cert: await selfSignedCertificate(key), key: key.export({ format: 'pem', type: 'pkcs8' }) };
  socket.write('TLS\0');
  const secure = new TLSSocket(socket, { isServer: true, ...identity }).on('error', () => {});
  secure.on('secure', () => secure.end('records'));
};
const plain = (socket) => socket.end('\xff\xff\xff\xffrecords', 'latin1');

test('TLS is trusted only with the key in the site record', async () => {
  expect(await readFrom(overTls(siteKey))).toBe('records');
  await expect(readFrom(overTls(otherKey))).rejects.toThrow('does not hold the key in the site record');
});

test('a plain stream is trusted only over HTTPS', async () => {
  expect(await readFrom(plain, 'HTTPS')).toBe('records');
  for (const protocol of ['TCP', 'HTTP']) await expect(readFrom(plain, protocol)).rejects.toThrow('cannot be trusted');
});

test.each(['', 'TL', 'TLS\0'])('a source that ends or falls silent after %j is given up', async (sent) => {
  await expect(readFrom((socket) => socket.end(sent))).rejects.toThrow(/broke off|disconnected/);
  await expect(readFrom((socket) => socket.write(sent), 'TCP', 50)).rejects.toThrow('no answer');
});
