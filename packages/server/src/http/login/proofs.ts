import { type KeyObject, X509Certificate } from 'node:crypto';
import type { TLSSocket } from 'node:tls';
import { asInteger, MalformedError, type Refusal, tryDecode, type ValueReference } from '@hdl/core';
import {
  decodePublicKey,
  HASH_BY_WIRE_NAME,
  MAX_PROOF_ITERATIONS,
  MAX_PROOF_KEY_BITS,
  MacCode,
  MIN_PROOF_KEY_BITS,
  type SecretProof,
  sameKey,
  verifyBytes,
} from '@hdl/core/node';
import type { ServerContext } from '../../context.ts';
import type { ProvenCaller } from '../../service/types.ts';
import type { ApiRequest } from '../api/api-request.ts';
import type { Fields } from './fields.ts';
import type { RestSession } from './types.ts';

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

export type KeyType = 'HS_PUBKEY' | 'HS_SECKEY';

export function keyTypeOf(fields: Fields): KeyType {
  const type = fields.required('type').toUpperCase();
  if (type === 'HS_PUBKEY' || type === 'HS_SECKEY') return type;
  throw new MalformedError('"type" must be HS_PUBKEY or HS_SECKEY.');
}

/** Checks the answer to a session's nonce. */
export function checkProof(
  { context, client }: ApiRequest,
  identity: ValueReference,
  { nonce, isSignedByServer }: RestSession,
  fields: Fields,
): Promise<ProvenCaller | Refusal> {
  const { identities } = context.service;
  const cnonce = fields.bytes('cnonce');
  if (keyTypeOf(fields) === 'HS_SECKEY') {
    return identities.proveSecret(identity, client.sureAddress, {
      nonce,
      digest: cnonce,
      proof: secretProofOf(fields),
    });
  }
  const hash = HASH_BY_WIRE_NAME.get(algorithmOf(fields));
  if (!hash) throw new MalformedError('"alg" must be MD5, SHA1 or SHA256.');
  const [signed, signature] = [Buffer.concat([nonce, cnonce]), fields.bytes('signature')];
  // A server signs a session's nonce when it proves itself. In a TLS 1.2 handshake it signs 32 bytes that the client
  // chooses, and then over 32 more. So its key proves no login that it could have signed in one of these ways.
  const mayBeTheServers = isSignedByServer || signed.length > 64;
  return identities.provePublicKey(identity, client.sureAddress, (key) =>
    mayBeTheServers && isServerKey(context, key) ? false : verifyBytes(hash, signed, key, signature),
  );
}

function isServerKey({ directory, keys }: ServerContext, key: KeyObject): boolean {
  const siteKeys = directory.site.servers.flatMap(({ publicKey }) => tryDecode(decodePublicKey, publicKey) ?? []);
  return [...siteKeys, new X509Certificate(keys.tls.cert).publicKey].some((own) => sameKey(own, key));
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
