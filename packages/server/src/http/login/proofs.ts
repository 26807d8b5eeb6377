import { type KeyObject, X509Certificate } from 'node:crypto';
import type { TLSSocket } from 'node:tls';
import { asInteger, MalformedError, type Refusal, type ValueReference } from '@hdl/core';
import {
  HASH_BY_WIRE_NAME,
  MAX_PROOF_ITERATIONS,
  MAX_PROOF_KEY_BITS,
  MacCode,
  MIN_PROOF_KEY_BITS,
  type SecretProof,
  verifyBytes,
} from '@hdl/core/node';
import type { ServerContext } from '../../context.ts';
import type { ProvenCaller } from '../../service/types.ts';
import type { Fields } from './fields.ts';

const MAC_BY_NAME: ReadonlyMap<string, number> = new Map([
  ['MD5', MacCode.md5],
  ['SHA1', MacCode.sha1],
  ['SHA256', MacCode.sha256],
  ['HMACSHA1', MacCode.hmacSha1],
  ['HMACSHA256', MacCode.hmacSha256],
  ['PBKDF2HMACSHA1', MacCode.pbkdf2],
  ['PBKDF2WITHHMACSHA1', MacCode.pbkdf2],
]);

function algorithmOf(fields: Fields): string {
  return fields.required('alg').toUpperCase().replaceAll('-', '');
}

export function secretProofOf(fields: Fields): SecretProof {
  const code = MAC_BY_NAME.get(algorithmOf(fields));
  if (code === undefined) {
    throw new MalformedError('"alg" must be MD5, SHA1, SHA256, HMAC-SHA1, HMAC-SHA256 or PBKDF2-HMAC-SHA1.');
  }
  const mac = fields.bytes('signature');
  if (code !== MacCode.pbkdf2) return { code, mac };
  const iterations = asInteger(fields.required('iterations'), '"iterations"', 1, MAX_PROOF_ITERATIONS);
  const bits = asInteger(fields.required('length'), '"length"', MIN_PROOF_KEY_BITS, MAX_PROOF_KEY_BITS);
  return { code, mac, derivation: { salt: fields.bytes('salt'), iterations, bits } };
}

/** Checks the answer to a session's nonce. */
export function checkProof(
  { service }: ServerContext,
  identity: ValueReference,
  nonce: Buffer,
  fields: Fields,
): Promise<ProvenCaller | Refusal> {
  const cnonce = fields.bytes('cnonce');
  const type = fields.required('type').toUpperCase();
  if (type === 'HS_SECKEY') {
    return service.identities.proveSecret(identity, { nonce, digest: cnonce, proof: secretProofOf(fields) });
  }
  if (type !== 'HS_PUBKEY') throw new MalformedError('"type" must be HS_PUBKEY or HS_SECKEY.');
  const hash = HASH_BY_WIRE_NAME.get(algorithmOf(fields));
  if (!hash) throw new MalformedError('"alg" must be MD5, SHA1 or SHA256.');
  const [signed, signature] = [Buffer.concat([nonce, cnonce]), fields.bytes('signature')];
  return service.identities.provePublicKey(identity, (key) => verifyBytes(hash, signed, key, signature));
}

export interface ClientCertificate {
  readonly id: string;
  readonly key: KeyObject;
}

const known = new WeakMap<TLSSocket, ClientCertificate>();

/** The identity that the connection's certificate claims, and the key that the handshake proved. */
export function certificateOf(socket: TLSSocket): ClientCertificate | undefined {
  if (known.has(socket)) return known.get(socket);
  const { raw, subject } = socket.getPeerCertificate() ?? {};
  if (!raw) return undefined;
  // Node gives an array for a name that is repeated.
  const names: Readonly<Record<string, string | string[] | undefined>> = { ...subject };
  const id = [names.UID ?? names.CN ?? names.O].flat().at(-1);
  if (!id) throw new MalformedError('The client certificate names no identity in UID, CN or O.');
  const certificate = { id, key: new X509Certificate(raw).publicKey };
  known.set(socket, certificate);
  return certificate;
}
