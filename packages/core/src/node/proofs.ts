// Answers to a challenge: RFC 3652, section 3.5.
import { createHash, createHmac, type KeyObject, randomBytes } from 'node:crypto';
import { MalformedError } from '../errors.ts';
import type { ValueReference } from '../names.ts';
import { WireReader, WireWriter } from '../wire/bytes.ts';
import { version } from '../wire/codes.ts';
import { HASH_BY_CODE } from '../wire/message.ts';
import { tryDecode } from '../wire/values.ts';
import { deriveKey, type KeyDerivation } from './ciphers.ts';
import {
  decodeNamedSignature,
  equalInConstantTime,
  HASH_BY_WIRE_NAME,
  type HashName,
  makeNamedSignature,
  verifyBytes,
} from './signatures.ts';

/** An identity with the means to prove it. */
export type Credentials = ValueReference & ({ readonly key: KeyObject } | { readonly secret: Buffer });

export const MacCode = { md5: 1, sha1: 2, sha256: 3, hmacSha1: 0x12, hmacSha256: 0x13, pbkdf2: 0x22 } as const;

/** A stranger chooses these, and the server pays for them. */
export const MAX_PROOF_ITERATIONS = 100_000;
export const MAX_PROOF_KEY_BITS = 512;
/** A short derived key could be guessed without knowing the secret. Clients ask for 160 bits. */
export const MIN_PROOF_KEY_BITS = 128;

export interface SecretProof {
  /** One of `MacCode`. */
  readonly code: number;
  readonly mac: Buffer;
  /** Only with `MacCode.pbkdf2`. */
  readonly derivation?: KeyDerivation | undefined;
}

export function encodeSecretProof({ code, mac, derivation }: SecretProof): Buffer {
  const out = new WireWriter().uint8(code);
  if (!derivation) return out.raw(mac).finish();
  return out.bytes(derivation.salt).uint32(derivation.iterations).uint32(derivation.bits).bytes(mac).finish();
}

export function decodeSecretProof(proof: Buffer): SecretProof {
  // Protocol 2.0 sends a bare MD5, and no other form is 16 bytes long.
  if (proof.length === 16) return { code: MacCode.md5, mac: proof };
  const input = new WireReader(proof);
  const code = input.uint8();
  if (!HASH_BY_CODE[code] && !Object.values<number>(MacCode).includes(code)) {
    throw new MalformedError(`MAC algorithm ${code} is unknown.`);
  }
  if (code !== MacCode.pbkdf2) return { code, mac: input.rest() };
  const derivation = { salt: input.bytes(), iterations: input.uint32(), bits: input.uint32() };
  const { iterations, bits } = derivation;
  if (iterations < 1 || iterations > MAX_PROOF_ITERATIONS || bits < MIN_PROOF_KEY_BITS || bits > MAX_PROOF_KEY_BITS) {
    throw new MalformedError(
      `PBKDF2 takes 1 to ${MAX_PROOF_ITERATIONS} iterations and ${MIN_PROOF_KEY_BITS} to ${MAX_PROOF_KEY_BITS} bits.`,
    );
  }
  return { code, derivation, mac: input.bytes() };
}

export function hashBetween(hash: HashName, secret: Buffer, data: Buffer): Buffer {
  return createHash(hash).update(secret).update(data).update(secret).digest();
}

export async function secretMac(
  secret: Buffer,
  data: Buffer,
  { code, derivation }: Omit<SecretProof, 'mac'>,
): Promise<Buffer> {
  const plainHash = HASH_BY_CODE[code];
  if (plainHash) return hashBetween(plainHash, secret, data);
  const key = derivation ? await deriveKey(secret, derivation) : secret;
  return createHmac(code === MacCode.hmacSha256 ? 'sha256' : 'sha1', key)
    .update(data)
    .digest();
}

/** An empty secret proves nothing, and neither does a short derived key. */
export async function verifySecretProof(secret: Buffer, data: Buffer, proof: SecretProof): Promise<boolean> {
  if (proof.derivation && proof.derivation.bits < MIN_PROOF_KEY_BITS) return false;
  return secret.length > 0 && equalInConstantTime(await secretMac(secret, data, proof), proof.mac);
}

/** Checks a public-key proof or a signed credential. */
export async function verifyNamedSignature(publicKey: KeyObject, data: Buffer, proof: Buffer): Promise<boolean> {
  const named = tryDecode(decodeNamedSignature, proof);
  const hash = named && HASH_BY_WIRE_NAME.get(named.hashName);
  return !!named && !!hash && verifyBytes(hash, data, publicKey, named.signature);
}

/** The proof for a challenge of this version. `data` is its nonce followed by its digest. */
export async function makeProof(credentials: Credentials, data: Buffer, challengeVersion: number): Promise<Buffer> {
  if ('key' in credentials) return makeNamedSignature(data, credentials.key, challengeVersion);
  if (challengeVersion < version(2, 1)) return hashBetween('md5', credentials.secret, data);
  const method =
    challengeVersion < version(2, 7)
      ? { code: MacCode.sha1 }
      : { code: MacCode.pbkdf2, derivation: { salt: randomBytes(16), iterations: 10_000, bits: 160 } };
  return encodeSecretProof({ ...method, mac: await secretMac(credentials.secret, data, method) });
}
