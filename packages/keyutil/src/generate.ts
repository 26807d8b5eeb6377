import { generateKeyPair, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import { UsageError } from '@hdl/core';
import { PRIVATE_FILE_MODE, publicKeyOf, writeFileAtomically } from '@hdl/core/node';
import { encodeKey } from './key-forms.ts';

export interface KeyKind {
  readonly algorithm: 'rsa' | 'dsa';
  readonly bits: number;
}

const RSA_BITS = { least: 1024, most: 16_384 };
const DSA_BITS = [1024, 2048, 3072];

export function keyKind(algorithmName: string, givenBits: number | undefined): KeyKind {
  const algorithm = algorithmName.toLowerCase();
  const bits = givenBits ?? (algorithm === 'dsa' ? 1024 : 2048);
  if (algorithm !== 'rsa' && algorithm !== 'dsa') {
    throw new UsageError(`The Handle protocol has RSA and DSA keys, but no "${algorithmName}".`);
  }
  if (algorithm === 'dsa' && !DSA_BITS.includes(bits)) {
    throw new UsageError(`The size of a DSA key must be one of: ${DSA_BITS.join(', ')}.`);
  }
  if (bits < RSA_BITS.least || bits > RSA_BITS.most) {
    throw new UsageError(`The size of an RSA key must be from ${RSA_BITS.least} to ${RSA_BITS.most}.`);
  }
  return { algorithm, bits };
}

export async function generateKey({ algorithm, bits }: KeyKind): Promise<KeyObject> {
  const generate = promisify(generateKeyPair);
  if (algorithm === 'rsa') return (await generate('rsa', { modulusLength: bits })).privateKey;
  // Older protocol versions sign with SHA-1, which Java refuses for a divisor of more than 160 bits.
  return (await generate('dsa', { modulusLength: bits, divisorLength: bits === 1024 ? 160 : 256 })).privateKey;
}

export async function writeKeyPair(
  files: { readonly private: string; readonly public: string },
  key: KeyObject,
  passphrase: Buffer | undefined,
): Promise<void> {
  // The public key goes first: if that fails, the old private key, which nothing could bring back, is still there.
  writeFileAtomically(files.public, await encodeKey(publicKeyOf(key), 'handle'));
  writeFileAtomically(files.private, await encodeKey(key, 'handle', passphrase), PRIVATE_FILE_MODE);
}
