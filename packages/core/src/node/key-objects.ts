// Keys as Node holds them, to and from the forms of keys/.

import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { MalformedError } from '../errors.ts';
import { decodeDsaDer, encodeDsaDer } from '../keys/der.ts';
import { decodePrivateJwk, decodePublicJwk, encodePrivateJwk, encodePublicJwk } from '../keys/handle-form.ts';
import { type Jwk, jwkNumber, unsupportedKind, withFactors } from '../keys/jwk.ts';

const RSA_PRIVATE_NUMBERS = ['n', 'e', 'd', 'p', 'q', 'dp', 'dq', 'qi'];

export function keyToJwk(key: KeyObject): Jwk {
  if (key.asymmetricKeyType === 'rsa') return key.export({ format: 'jwk' }) as Jwk;
  if (key.asymmetricKeyType !== 'dsa') throw unsupportedKind(key.asymmetricKeyType);
  const type = key.type === 'public' ? 'spki' : 'pkcs8';
  const { value, p, q, g } = decodeDsaDer(key.export({ format: 'der', type }), type);
  const numbers = Object.entries({ [type === 'spki' ? 'y' : 'x']: value, p, q, g });
  return { kty: 'DSA', ...Object.fromEntries(numbers.map(([name, number]) => [name, number.toString('base64url')])) };
}

/** Gives a private key if the JWK has the private number, otherwise a public one. */
export function keyFromJwk(jwk: Jwk): KeyObject {
  if (jwk.kty !== 'RSA' && jwk.kty !== 'DSA') throw unsupportedKind(jwk.kty);
  try {
    return jwk.kty === 'RSA' ? rsaKey(jwk) : dsaKey(jwk);
  } catch (cause) {
    if (cause instanceof MalformedError) throw cause;
    throw new MalformedError(`The numbers do not make a valid ${jwk.kty} key.`, { cause });
  }
}

function rsaKey(jwk: Jwk): KeyObject {
  const complete = jwk.d && !jwk.p ? withFactors(jwk) : jwk;
  const names = jwk.d ? RSA_PRIVATE_NUMBERS : ['n', 'e'];
  const numbers = names.map((name) => [name, jwkNumber(complete, name).toString('base64url')]);
  const key = { kty: 'RSA', ...Object.fromEntries(numbers) };
  return jwk.d ? createPrivateKey({ format: 'jwk', key }) : createPublicKey({ format: 'jwk', key });
}

function dsaKey(jwk: Jwk): KeyObject {
  const group = { p: jwkNumber(jwk, 'p'), q: jwkNumber(jwk, 'q'), g: jwkNumber(jwk, 'g') };
  const type = jwk.x ? 'pkcs8' : 'spki';
  const key = encodeDsaDer({ ...group, value: jwkNumber(jwk, jwk.x ? 'x' : 'y') }, type);
  return type === 'pkcs8'
    ? createPrivateKey({ key, format: 'der', type })
    : createPublicKey({ key, format: 'der', type });
}

export function publicKeyOf(key: KeyObject): KeyObject {
  return key.type === 'public' ? key : createPublicKey(key);
}

/** Given a private key, encodes its public half. */
export function encodePublicKey(key: KeyObject): Buffer {
  return encodePublicJwk(keyToJwk(publicKeyOf(key)));
}

export function decodePublicKey(bytes: Buffer): KeyObject {
  return keyFromJwk(decodePublicJwk(bytes));
}

export function encodePrivateKey(key: KeyObject): Buffer {
  return encodePrivateJwk(keyToJwk(key));
}

export function decodePrivateKey(bytes: Buffer): KeyObject {
  return keyFromJwk(decodePrivateJwk(bytes));
}

/** Whether two keys, public or private, have the same public half. */
export function sameKey(a: KeyObject, b: KeyObject): boolean {
  // KeyObject.equals leaves an error on OpenSSL's queue for keys of different kinds, which fails a later call.
  const spki = (key: KeyObject): Buffer => publicKeyOf(key).export({ format: 'der', type: 'spki' });
  return spki(a).equals(spki(b));
}
