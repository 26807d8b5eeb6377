// Encrypted key files. Many use DES or MD5, which browsers lack, so node-forge does the work.
import { KeyScheme, WireReader } from '@hdl/core';
import forge from 'node-forge';

const MAX_ITERATIONS = 5_000_000;
const DES_KEY_BYTES = 8;

/** By their names in the DEK-Info header of OpenSSL's traditional PEM. */
const PEM_CIPHERS: Readonly<Record<string, readonly [forge.cipher.Algorithm, keyBytes: number]>> = {
  'DES-CBC': ['DES-CBC', 8],
  'DES-EDE3-CBC': ['3DES-CBC', 24],
  'AES-128-CBC': ['AES-CBC', 16],
  'AES-192-CBC': ['AES-CBC', 24],
  'AES-256-CBC': ['AES-CBC', 32],
};

const toForge = (bytes: Buffer): forge.util.ByteStringBuffer => forge.util.createBuffer(bytes.toString('latin1'));
const fromForge = (bytes: forge.util.ByteStringBuffer): Buffer => Buffer.from(bytes.getBytes(), 'latin1');
const md5 = (bytes: Buffer): Buffer => fromForge(forge.md.md5.create().update(bytes.toString('latin1')).digest());

function decipher(algorithm: forge.cipher.Algorithm, key: Buffer, iv: Buffer | undefined, ciphertext: Buffer): Buffer {
  const engine = forge.cipher.createDecipher(algorithm, toForge(key));
  engine.start(iv ? { iv: toForge(iv) } : {});
  engine.update(toForge(ciphertext));
  if (!engine.finish()) throw new Error('The padding is wrong.');
  return fromForge(engine.output);
}

/** PBKDF2 as Java runs it: it reads the passphrase's bytes as Latin-1, and hashes that text's UTF-8. */
async function deriveKey(passphrase: Buffer, input: WireReader): Promise<Buffer> {
  const [salt, iterations, bits] = [new Uint8Array(input.bytes()), input.uint32(), input.uint32()];
  if (iterations > MAX_ITERATIONS || bits > 256) throw new Error('The encryption settings are out of range.');
  const secret = new TextEncoder().encode(passphrase.toString('latin1'));
  const key = await crypto.subtle.importKey('raw', secret, 'PBKDF2', false, ['deriveBits']);
  return Buffer.from(await crypto.subtle.deriveBits({ name: 'PBKDF2', hash: 'SHA-1', salt, iterations }, key, bits));
}

export async function decryptHandleKey(file: Buffer, passphrase: Buffer): Promise<Buffer> {
  const input = new WireReader(file);
  const scheme = input.uint32();
  if (scheme === KeyScheme.desEcb || scheme === KeyScheme.desCbc) {
    const iv = scheme === KeyScheme.desCbc ? input.raw(8) : undefined;
    return decipher(iv ? 'DES-CBC' : 'DES-ECB', md5(passphrase).subarray(0, DES_KEY_BYTES), iv, input.rest());
  }
  const key = await deriveKey(passphrase, input);
  return decipher(scheme === KeyScheme.aes ? 'AES-CBC' : '3DES-CBC', key, input.bytes(), input.bytes());
}

export function decryptPkcs8(der: Buffer, passphrase: Buffer): Buffer {
  // The PKCS #12 scheme takes the passphrase as characters, and PBES2 as bytes.
  const isPkcs12 = der.subarray(0, 32).includes(Buffer.from('2a864886f70d010c01', 'hex'));
  const text = passphrase.toString(isPkcs12 ? 'utf8' : 'latin1');
  return fromForge(forge.asn1.toDer(forge.pki.decryptPrivateKeyInfo(forge.asn1.fromDer(toForge(der)), text)));
}

export function decryptTraditionalPem(der: Buffer, dekInfo: string, passphrase: Buffer): Buffer {
  const [name = '', ivHex = ''] = dekInfo.split(',');
  const [algorithm, keyBytes] = PEM_CIPHERS[name] ?? [];
  if (!algorithm) throw new Error(`The cipher ${name} is unknown.`);
  const iv = Buffer.from(ivHex, 'hex');
  const salted = Buffer.concat([passphrase, iv.subarray(0, 8)]);
  const key = Buffer.concat([md5(salted), md5(Buffer.concat([md5(salted), salted]))]);
  return decipher(algorithm, key.subarray(0, keyBytes), iv, der);
}
