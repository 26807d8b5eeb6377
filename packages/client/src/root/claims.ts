// The JSON Web Signatures in HS_SIGNATURE and HS_CERT values.
import type { KeyObject } from 'node:crypto';
import {
  asArray,
  asInteger,
  asObject,
  asText,
  foldCase,
  type HandleValue,
  type JsonObject,
  MAX_INDEX,
  MalformedError,
  nowInSeconds,
  parseBase64,
  parseJson,
  prefixHandleOf,
  tryDecode,
} from '@hdl/core';
import { keyFromJwk, verifyBytes } from '@hdl/core/node';

const KEY_KIND_BY_ALGORITHM = new Map([
  ['RS256', 'rsa'],
  ['DS256', 'dsa'],
]);
const CLOCK_SKEW_SECONDS = 300;

export interface Claims {
  /** `INDEX:HANDLE` of the signer. */
  readonly issuer: string;
  /** The signed handle, or `INDEX:HANDLE` of the certified key. */
  readonly subject: string;
  readonly isCurrent: boolean;
  /** Where to find the signer's certificate, then its signer's, and so on. */
  readonly chain: readonly string[];
  /** Of a signature: the SHA-256 of each signed value, by index. */
  readonly digests: ReadonlyMap<number, Buffer>;
  /** Of a certificate. */
  readonly publicKey: KeyObject | undefined;
  mayVouchFor(handle: string): boolean;
  isSignedBy(key: KeyObject): Promise<boolean>;
}

/** Gives `undefined` for data that is no such signature. */
export function readClaims({ data }: HandleValue): Claims | undefined {
  return tryDecode(decodeClaims, data);
}

function decodeClaims(data: Buffer): Claims {
  const [header, payload, signature] = splitSignature(data.toString().trim());
  const keyKind = KEY_KIND_BY_ALGORITHM.get(asText(decodePart(header).alg, '"alg"'));
  const signatureBytes = parseBase64(signature);
  const { iss, sub, nbf, exp, chain, digests, publicKey, perms } = decodePart(payload);
  const permissions = asArray(perms ?? [], '"perms"').map((permission) => asObject(permission, 'A permission'));
  const now = nowInSeconds();
  return {
    issuer: asText(iss, '"iss"'),
    subject: asText(sub, '"sub"'),
    isCurrent: asTime(nbf ?? 0) <= now + CLOCK_SKEW_SECONDS && now <= asTime(exp ?? now),
    chain: asArray(chain ?? [], '"chain"').map((link) => asText(link, 'A link of "chain"')),
    digests: digests ? decodeDigests(asObject(digests, '"digests"')) : new Map(),
    publicKey: publicKey ? decodeKey(asObject(publicKey, '"publicKey"')) : undefined,
    mayVouchFor: (handle) => permissions.some((permission) => allows(permission, foldCase(handle))),
    isSignedBy: async (key) =>
      key.asymmetricKeyType === keyKind &&
      verifyBytes('sha256', Buffer.from(`${header}.${payload}`), key, signatureBytes),
  };
}

/** Takes the compact form and the JSON form. */
function splitSignature(text: string): [header: string, payload: string, signature: string] {
  if (!text.startsWith('{')) {
    const [header = '', payload = '', signature = ''] = text.split('.');
    return [header, payload, signature];
  }
  const { payload, signatures } = asObject(parseJson(text), 'A signature');
  const first = asObject(asArray(signatures, '"signatures"')[0], 'A signature');
  return [asText(first.protected, '"protected"'), asText(payload, '"payload"'), asText(first.signature, '"signature"')];
}

function asTime(json: unknown): number {
  return Number(asText(json, 'A time'));
}

function decodePart(part: string): JsonObject {
  return asObject(parseJson(parseBase64(part).toString()), 'A part of a signature');
}

function decodeKey(jwk: JsonObject): KeyObject {
  return keyFromJwk(Object.fromEntries(Object.entries(jwk).map(([name, value]) => [name, asText(value, name)])));
}

function decodeDigests({ alg, digests }: JsonObject): Map<number, Buffer> {
  if (alg !== 'SHA-256') throw new MalformedError('Digests must be SHA-256.');
  const entries = asArray(digests, '"digests"').map((entry) => asObject(entry, 'A digest'));
  return new Map(
    entries.map(({ index, digest }) => [
      asInteger(index, '"index"', 0, MAX_INDEX),
      parseBase64(asText(digest, '"digest"')),
    ]),
  );
}

function allows({ perm, handle: granted }: JsonObject, handle: string): boolean {
  if (perm === 'everything') return true;
  if (typeof granted !== 'string') return false;
  const scope = foldCase(granted);
  const prefixHandle = prefixHandleOf(handle);
  if (perm === 'thisHandle') return handle === scope || prefixHandle === scope;
  if (perm === 'derivedPrefixes') return handle.startsWith(`${scope}.`) || prefixHandle.startsWith(`${scope}.`);
  return perm === 'handlesUnderThisPrefix' && prefixHandle === scope;
}
