import { derElement, derInteger, type Jwk, jwkNumber } from '@hdl/core';
import { sha256 } from './signatures.ts';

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
