import { createCipheriv, createDecipheriv, pbkdf2 } from 'node:crypto';
import { promisify } from 'node:util';
import { MalformedError } from '../errors.ts';

/** By the numbers that session set-up uses. */
export const Cipher = { des: 1, desede: 2, aes: 3 } as const;

export interface KeyDerivation {
  readonly salt: Buffer;
  readonly iterations: number;
  readonly bits: number;
}

/** PBKDF2-HMAC-SHA1 as Java runs it: it reads the secret as Latin-1 and hashes that text's UTF-8. */
export function deriveKey(secret: Buffer, { salt, iterations, bits }: KeyDerivation): Promise<Buffer> {
  return promisify(pbkdf2)(Buffer.from(secret.toString('latin1')), salt, iterations, bits >> 3, 'sha1');
}

export function blockBytes(cipher: number): number {
  return cipher === Cipher.aes ? 16 : 8;
}

// OpenSSL 3 has no single DES, but triple DES with one key three times is the same cipher.
function parameters(cipher: number, key: Buffer, iv: Buffer | null): [string, Buffer, Buffer | null] {
  const mode = iv ? 'cbc' : 'ecb';
  if (cipher === Cipher.aes) return [`aes-${key.length * 8}-${mode}`, key, iv];
  return [`des-ede3-${mode}`, cipher === Cipher.des ? Buffer.concat([key, key, key]) : key, iv];
}

/** CBC, or ECB without an IV; PKCS#7 padding. */
export function encrypt(cipher: number, key: Buffer, iv: Buffer | null, clear: Buffer): Buffer {
  const engine = createCipheriv(...parameters(cipher, key, iv));
  return Buffer.concat([engine.update(clear), engine.final()]);
}

export function decrypt(cipher: number, key: Buffer, iv: Buffer | null, ciphertext: Buffer): Buffer {
  try {
    const engine = createDecipheriv(...parameters(cipher, key, iv));
    return Buffer.concat([engine.update(ciphertext), engine.final()]);
  } catch (cause) {
    throw new MalformedError('The data cannot be decrypted with this key.', { cause });
  }
}
