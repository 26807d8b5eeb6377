// Signing in by challenge and response. Neither a secret nor a key is ever sent.
import { formatReference, HdlError, type Jwk, type ValueReference } from '@hdl/core';
import { hmac, sign, verify } from '../keys/signatures.ts';
import { ANONYMOUS, Connection, isRefusal } from './connection.ts';
import { readSite } from './records.ts';

export type Proof = { readonly secret: Buffer } | { readonly key: Jwk };

export interface AdminSession {
  readonly id: string;
  readonly identity: ValueReference;
}

interface Challenge {
  readonly sessionId: string;
  readonly nonce: string;
  readonly serverSignature?: string;
}

const NONCE_BYTES = 16;

/** The server signs the same bytes as we do, with the key that its site record publishes. */
async function checkServer({ serverSignature = '' }: Challenge, signed: Buffer): Promise<void> {
  const { servers } = await readSite();
  const keys = servers.flatMap(({ publicKey }) => (publicKey.format === 'key' ? [publicKey.value] : []));
  const fits = await Promise.all(keys.map((key) => verify(key, signed, Buffer.from(serverSignature, 'base64'))));
  if (keys.length === 0 || fits.includes(true)) return;
  throw new HdlError('WRONG_SERVER', 'The server could not prove that it holds the key in its site record.', {
    remedy: 'Nothing was sent to it. Check its siteinfo.json against its pubkey.bin.',
  });
}

async function answer(proof: Proof, signed: Buffer): Promise<object> {
  return 'secret' in proof
    ? { type: 'HS_SECKEY', alg: 'HMAC-SHA256', signature: (await hmac(proof.secret, signed)).toString('base64') }
    : { type: 'HS_PUBKEY', alg: 'SHA256', signature: (await sign(proof.key, signed)).toString('base64') };
}

export async function openSession(identity: ValueReference, proof: Proof): Promise<AdminSession> {
  const ownNonce = Buffer.from(crypto.getRandomValues(new Uint8Array(NONCE_BYTES)));
  const cnonce = ownNonce.toString('base64');
  const { json: challenge } = await ANONYMOUS.call<Challenge>('POST', 'sessions', { body: { cnonce } });
  const signed = Buffer.concat([Buffer.from(challenge.nonce, 'base64'), ownNonce]);
  await checkServer(challenge, signed);
  const id = formatReference(identity);
  const body = { sessionId: challenge.sessionId, id, cnonce, ...(await answer(proof, signed)) };
  try {
    await ANONYMOUS.call('PUT', 'sessions/this', { body });
  } catch (cause) {
    if (!isRefusal(cause, 401)) throw cause;
    const what = 'secret' in proof ? 'secret' : 'key';
    throw new HdlError('NOT_SIGNED_IN', `The server did not accept this ${what} for ${id}.`, { remedy: cause.reason });
  }
  return { id: challenge.sessionId, identity };
}

/** A session that cannot be ended now runs out by itself. */
export async function closeSession({ id }: AdminSession): Promise<void> {
  await new Connection(id).call('DELETE', 'sessions/this').catch(() => {});
}
