// Signatures over SHA-256. Browsers have no DSA, so that is computed here (FIPS 186-4, sections 4.6 and 4.7).
import {
  derContents,
  derElement,
  derInteger,
  fromBigInt,
  type Jwk,
  jwkNumber,
  modularPower,
  toBigInt,
  withFactors,
} from '@hdl/core';

export const RSA = { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' } as const;
const SEQUENCE = 0x30;

export const numberOf = (key: Jwk, name: string): bigint => toBigInt(jwkNumber(key, name));
export const bitLength = (number: bigint): number => number.toString(2).length;
const inverse = (number: bigint, prime: bigint): bigint => modularPower(number, prime - 2n, prime);

export async function sha256(bytes: Buffer): Promise<Buffer> {
  return Buffer.from(await crypto.subtle.digest('SHA-256', new Uint8Array(bytes)));
}

export async function hmac(secret: Buffer, message: Buffer): Promise<Buffer> {
  const algorithm = { name: 'HMAC', hash: 'SHA-256' };
  const key = await crypto.subtle.importKey('raw', new Uint8Array(secret), algorithm, false, ['sign']);
  return Buffer.from(await crypto.subtle.sign(algorithm, key, new Uint8Array(message)));
}

/** Browsers refuse leading zeros, and fields such as `alg` that do not fit. */
function importRsa(jwk: Jwk, usage: 'sign' | 'verify'): Promise<CryptoKey> {
  const names = usage === 'sign' ? ['n', 'e', 'd', 'p', 'q', 'dp', 'dq', 'qi'] : ['n', 'e'];
  const numbers = Object.fromEntries(names.map((name) => [name, jwkNumber(jwk, name).toString('base64url')]));
  return crypto.subtle.importKey('jwk', { kty: 'RSA', ...numbers }, RSA, false, [usage]);
}

async function dsaParts(key: Jwk, message: Buffer): Promise<Record<'p' | 'q' | 'g' | 'digest', bigint>> {
  const q = numberOf(key, 'q');
  const digest = toBigInt(await sha256(message)) >> BigInt(Math.max(0, 256 - bitLength(q)));
  return { p: numberOf(key, 'p'), q, g: numberOf(key, 'g'), digest };
}

async function signDsa(key: Jwk, message: Buffer): Promise<Buffer> {
  const { p, q, g, digest } = await dsaParts(key, message);
  // Even a slight bias in k gives the key away, hence the 64 extra bits (appendix B.2.1).
  const random = crypto.getRandomValues(new Uint8Array(Math.ceil(bitLength(q) / 8) + 8));
  const k = (toBigInt(Buffer.from(random)) % (q - 1n)) + 1n;
  const r = modularPower(g, k, p) % q;
  const s = (inverse(k, q) * (digest + numberOf(key, 'x') * r)) % q;
  return derElement(SEQUENCE, derInteger(fromBigInt(r)), derInteger(fromBigInt(s)));
}

async function verifyDsa(key: Jwk, message: Buffer, signature: Buffer): Promise<boolean> {
  const { p, q, g, digest } = await dsaParts(key, message);
  const [r, s] = derContents(derContents(signature)[0]).map(toBigInt);
  if (!r || !s || r >= q || s >= q) return false;
  const w = inverse(s, q);
  return ((modularPower(g, (digest * w) % q, p) * modularPower(numberOf(key, 'y'), (r * w) % q, p)) % p) % q === r;
}

export async function sign(key: Jwk, message: Buffer): Promise<Buffer> {
  if (key.kty === 'DSA') return signDsa(key, message);
  const complete = await importRsa(key.p ? key : withFactors(key), 'sign');
  return Buffer.from(await crypto.subtle.sign(RSA, complete, new Uint8Array(message)));
}

export async function verify(key: Jwk, message: Buffer, signature: Buffer): Promise<boolean> {
  if (key.kty === 'DSA') return verifyDsa(key, message, signature).catch(() => false);
  return crypto.subtle.verify(RSA, await importRsa(key, 'verify'), new Uint8Array(signature), new Uint8Array(message));
}

export const ALGORITHM_OIDS = { RSA: '2a864886f70d010101', DSA: '2a8648ce380401' } as const;

const Tag = { bitString: 0x03, null: 0x05, oid: 0x06, sequence: 0x30 } as const;

/** As `hdl keyutil show` prints it: the SHA-256 of the key in SPKI form. */
export async function fingerprintOf(key: Jwk): Promise<string> {
  const integer = (name: string): Buffer => derInteger(jwkNumber(key, name));
  const sequence = (...parts: Buffer[]): Buffer => derElement(Tag.sequence, ...parts);
  const [oid, parameters, numbers] =
    key.kty === 'RSA'
      ? [ALGORITHM_OIDS.RSA, derElement(Tag.null), sequence(integer('n'), integer('e'))]
      : [ALGORITHM_OIDS.DSA, sequence(integer('p'), integer('q'), integer('g')), integer('y')];
  const algorithm = sequence(derElement(Tag.oid, Buffer.from(oid, 'hex')), parameters);
  const spki = sequence(algorithm, derElement(Tag.bitString, Buffer.of(0), numbers));
  return `SHA256:${(await sha256(spki)).toString('hex')}`;
}
