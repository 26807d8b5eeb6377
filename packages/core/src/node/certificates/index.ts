// An entry of its own, because the X.509 library is slow to load and seldom needed.
import 'reflect-metadata';
import { type KeyObject, randomBytes, webcrypto } from 'node:crypto';
import { Name, X509CertificateGenerator } from '@peculiar/x509';
import { HdlError } from '../../errors.ts';
import { publicKeyOf } from '../key-objects.ts';

const SIGNING = { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' };
const UID_ATTRIBUTE = '0.9.2342.19200300.100.1.1';

/**
 * A self-signed certificate in PEM form. Handle software trusts its key and ignores its dates, so it never expires.
 * With an `identity` (`INDEX:HANDLE`) it is a client certificate for the REST API.
 */
export async function selfSignedCertificate(privateKey: KeyObject, identity?: string): Promise<string> {
  if (privateKey.asymmetricKeyType !== 'rsa') {
    throw new HdlError('RSA_KEY_NEEDED', 'A TLS certificate needs an RSA key: current TLS has no DSA.');
  }
  const { subtle } = webcrypto;
  const pkcs8 = privateKey.export({ format: 'der', type: 'pkcs8' });
  const spki = publicKeyOf(privateKey).export({ format: 'der', type: 'spki' });
  const certificate = await X509CertificateGenerator.createSelfSigned({
    serialNumber: `01${randomBytes(15).toString('hex')}`,
    name: identity ? new Name([{ [UID_ATTRIBUTE]: [{ utf8String: identity }] }]) : 'CN=anonymous',
    notBefore: new Date('2000-01-01T00:00:00Z'),
    notAfter: new Date('9999-12-31T23:59:59Z'),
    signingAlgorithm: SIGNING,
    keys: {
      privateKey: await subtle.importKey('pkcs8', pkcs8, SIGNING, false, ['sign']),
      publicKey: await subtle.importKey('spki', spki, SIGNING, true, ['verify']),
    },
  });
  return `${certificate.toString('pem')}\n`;
}
