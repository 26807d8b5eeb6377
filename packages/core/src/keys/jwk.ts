import { MalformedError } from '../errors.ts';
import { fromBigInt, modularPower, toBigInt, trimZeros } from './der.ts';

/** An RSA JSON Web Key, or Handle.Net's own `{"kty":"DSA"}` with p, q, g and y or x. Numbers are base64url. */
export type Jwk = Readonly<Record<string, string>>;

/** 16,384 bits, the most that OpenSSL computes with. */
const MAX_NUMBER_BYTES = 2048;

export function jwkNumber(jwk: Jwk, name: string): Buffer {
  const text = jwk[name];
  if (typeof text !== 'string' || !/^[\w+/-]+={0,2}$/.test(text)) {
    throw new MalformedError(`The key's number "${name}" is missing or is not base64url.`);
  }
  const number = trimZeros(Buffer.from(text, 'base64url'));
  if (number.length > MAX_NUMBER_BYTES) throw new MalformedError(`The key's number "${name}" is too large.`);
  return number;
}

export function unsupportedKind(kind: unknown): MalformedError {
  const named = typeof kind === 'string' ? `"${kind}"` : 'of an unknown kind';
  return new MalformedError(`The Handle protocol has only RSA and DSA keys; this one is ${named}.`);
}

/** Node needs an RSA key's primes. Old files have only n and d, from which they follow (NIST SP 800-56B, appendix C). */
export function withFactors(jwk: Jwk): Jwk {
  const withExponent = { e: 'AQAB', ...jwk };
  const number = (name: string): bigint => toBigInt(jwkNumber(withExponent, name));
  const [n, e, d] = [number('n'), number('e'), number('d')];
  const p = findFactor(n, e * d - 1n);
  if (p === undefined) throw new MalformedError('The RSA key has no primes, and they do not follow from its numbers.');
  const [larger, smaller] = p > n / p ? [p, n / p] : [n / p, p];
  const qi = modularPower(smaller, larger - 2n, larger);
  const derived = Object.entries({ p: larger, q: smaller, dp: d % (larger - 1n), dq: d % (smaller - 1n), qi });
  return {
    ...withExponent,
    ...Object.fromEntries(derived.map(([name, x]) => [name, fromBigInt(x).toString('base64url')])),
  };
}

function findFactor(n: bigint, orderMultiple: bigint): bigint | undefined {
  if (n < 4n || orderMultiple < 2n || modularPower(2n, orderMultiple, n) !== 1n) return undefined;
  const powerOfTwo = orderMultiple & -orderMultiple;
  for (let base = 2n; base < 100n; base++) {
    let root = modularPower(base, orderMultiple / powerOfTwo, n);
    for (let step = 1n; step < powerOfTwo && root !== 1n && root !== n - 1n; step *= 2n) {
      const square = (root * root) % n;
      if (square === 1n) return greatestCommonDivisor(root - 1n, n);
      root = square;
    }
  }
  return undefined;
}

function greatestCommonDivisor(first: bigint, second: bigint): bigint {
  let [a, b] = [first, second];
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}
