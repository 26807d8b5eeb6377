// The client directory and the signed records of a private Handle System.
import { createHash, sign } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createResolver } from '@hdl/client';
import { encodeValue, formatDct, makeValue, nowInSeconds, valueToJson } from '@hdl/core';
import { encodePublicKey, keyToJwk, publicKeyOf } from '@hdl/core/node';
import { atEnd, scratchFolder } from './hdl.ts';
import { siteValue } from './scripted-server.ts';

export const keyValue = (index, key) => makeValue(index, 'HS_PUBKEY', encodePublicKey(key));

export function bootstrapFile(records, lastUpdate = Date.now()) {
  const entries = Object.entries(records).map(([handle, values]) => [
    handle,
    { handle, values: values.map(valueToJson) },
  ]);
  return JSON.stringify({ lastUpdate, handles: Object.fromEntries(entries) });
}

/** A client directory whose root is this site. Among `files`, `undefined` leaves one out. */
export function clientDirectory(rootSite, { config = {}, ...files } = {}) {
  const dir = scratchFolder();
  const bootstrap_handles = bootstrapFile({ '0.NA/0.NA': [siteValue(1, rootSite)], '0.0/0.0': [] });
  for (const [name, content] of Object.entries({ bootstrap_handles, 'config.dct': formatDct(config), ...files })) {
    if (content !== undefined) writeFileSync(join(dir, name), content);
  }
  return dir;
}

export function resolverFor(options) {
  const resolver = createResolver(options);
  atEnd(() => resolver.close());
  return resolver;
}

function signed(index, type, signer, claims) {
  const encode = (json) => Buffer.from(JSON.stringify(json)).toString('base64url');
  const times = { nbf: nowInSeconds() - 60, exp: nowInSeconds() + 3600 };
  const text = `${encode({ alg: 'RS256' })}.${encode({ iss: signer.id, ...times, ...claims })}`;
  return makeValue(index, type, `${text}.${sign('sha256', Buffer.from(text), signer.key).toString('base64url')}`);
}

/** Signers and subjects are `{ id, key }`. */
export function certificate(index, signer, subject, claims = {}) {
  const publicKey = keyToJwk(publicKeyOf(subject.key));
  return signed(index, 'HS_CERT', signer, { sub: subject.id, publicKey, perms: [{ perm: 'everything' }], ...claims });
}

export function withSignature(handle, values, signer, claims = {}) {
  const digestOf = (value) => createHash('sha256').update(encodeValue(value).subarray(8)).digest('base64');
  const digests = { alg: 'SHA-256', digests: values.map((value) => ({ index: value.index, digest: digestOf(value) })) };
  return [...values, signed(500, 'HS_SIGNATURE', signer, { sub: handle, digests, ...claims })];
}
