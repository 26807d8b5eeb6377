import { type KeyObject, sign, timingSafeEqual, verify } from 'node:crypto';
import { promisify } from 'node:util';
import { WireReader, WireWriter } from '../wire/bytes.ts';
import { version } from '../wire/codes.ts';

export type HashName = 'md5' | 'sha1' | 'sha256';

export const HASH_BY_WIRE_NAME: ReadonlyMap<string, HashName> = new Map([
  ['MD5', 'md5'],
  ['SHA1', 'sha1'],
  ['SHA-1', 'sha1'],
  ['SHA256', 'sha256'],
  ['SHA-256', 'sha256'],
  ['\x01', 'md5'],
  ['\x02', 'sha1'],
  ['\x03', 'sha256'],
]);

/** Runs on the thread pool: an RSA signature takes as long as a hundred resolutions. */
export function signBytes(hash: HashName, data: Buffer, privateKey: KeyObject): Promise<Buffer> {
  return promisify(sign)(hash, data, privateKey);
}

/** A key or hash that cannot be used counts as a failed check. */
export async function verifyBytes(
  hash: HashName,
  data: Buffer,
  publicKey: KeyObject,
  signature: Buffer,
): Promise<boolean> {
  try {
    return await promisify(verify)(hash, data, publicKey, signature);
  } catch {
    return false;
  }
}

export function equalInConstantTime(a: Buffer, b: Buffer): boolean {
  return a.length === b.length && timingSafeEqual(a, b);
}

/** The name of the hash, then the signature: the form of public-key proofs and of signed credentials. */
export async function makeNamedSignature(data: Buffer, privateKey: KeyObject, messageVersion: number): Promise<Buffer> {
  const modern = messageVersion >= (privateKey.asymmetricKeyType === 'dsa' ? version(2, 11) : version(2, 7));
  const signature = await signBytes(modern ? 'sha256' : 'sha1', data, privateKey);
  return new WireWriter()
    .text(modern ? 'SHA-256' : 'SHA1')
    .bytes(signature)
    .finish();
}

export function decodeNamedSignature(bytes: Buffer): { readonly hashName: string; readonly signature: Buffer } {
  const input = new WireReader(bytes);
  return { hashName: input.text(), signature: input.bytes() };
}
