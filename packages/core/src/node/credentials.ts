// Signatures and MACs on messages: RFC 3652, section 2.2.4.
import { createHash, type KeyObject } from 'node:crypto';
import { WireReader, WireWriter } from '../wire/bytes.ts';
import { version } from '../wire/codes.ts';
import { decodeMessage, type Message, replacePayload } from '../wire/message.ts';
import { tryDecode } from '../wire/values.ts';
import { sessionHmac } from './hmac.ts';
import { hashBetween, verifyNamedSignature } from './proofs.ts';
import { decodeNamedSignature, equalInConstantTime, HASH_BY_WIRE_NAME, makeNamedSignature } from './signatures.ts';

/** What follows a message's body: a signature by a server's key, or a MAC by a session's. */
export interface Credential {
  readonly counter: number;
  readonly type: string;
  readonly namedSignature: Buffer;
}

function withCredential(bytes: Buffer, message: Message, { counter, type, namedSignature }: Credential): Buffer {
  const credential = new WireWriter().uint32(0).text('').uint32(counter).text(type).bytes(namedSignature).finish();
  return replacePayload(bytes, message.headerAndBody, new WireWriter().bytes(credential).finish());
}

/** Gives `undefined` if the message has none that can be read. */
export function credentialOf(message: Message): Credential | undefined {
  if (message.credential.length === 0) return undefined;
  return tryDecode((bytes) => {
    const input = new WireReader(bytes);
    input.uint32();
    input.bytes();
    return { counter: input.uint32(), type: input.text(), namedSignature: input.bytes() };
  }, message.credential);
}

/** Each version since 2.6 covers more of the envelope. The 2.6 form is an accident that clients depend on. */
function coveredBytes(message: Message, counter: number): Buffer {
  if (message.version < version(2, 6)) return message.headerAndBody;
  const out = new WireWriter(16 + message.headerAndBody.length).uint16(message.version);
  if (message.version >= version(2, 8)) out.uint16(message.suggestedVersion);
  if (message.version >= version(2, 7)) out.uint32(message.sessionId).uint32(message.requestId).uint32(counter);
  else
    out
      .uint16(message.sessionId >>> 16)
      .uint32(counter)
      .raw(Buffer.alloc(6));
  return out.raw(message.headerAndBody).finish();
}

export async function signMessage(bytes: Buffer, privateKey: KeyObject, counter = 0): Promise<Buffer> {
  const message = decodeMessage(bytes);
  const namedSignature = await makeNamedSignature(coveredBytes(message, counter), privateKey, message.version);
  return withCredential(bytes, message, { counter, type: 'HS_SIGNED', namedSignature });
}

export async function verifyMessageSignature(message: Message, publicKey: KeyObject): Promise<boolean> {
  const credential = credentialOf(message);
  if (credential?.type !== 'HS_SIGNED' && credential?.type !== 'HS_DSAPUBKEY') return false;
  return verifyNamedSignature(publicKey, coveredBytes(message, credential.counter), credential.namedSignature);
}

function sessionMac(message: Message, key: Buffer, counter: number, hashName: string): Buffer | undefined {
  const hash = HASH_BY_WIRE_NAME.get(hashName.replace(/^HMAC-/, ''));
  if (!hash) return undefined;
  if (message.version < version(2, 5)) return hashBetween(hash, key, message.headerAndBody);
  if (message.version < version(2, 7)) {
    const parts = [key.subarray(0, 4), message.headerAndBody, key, Buffer.alloc(key.length + 10)];
    return createHash(hash).update(Buffer.concat(parts)).digest();
  }
  const covered = coveredBytes(message, counter);
  return hashName.startsWith('HMAC-') ? sessionHmac(hash, key, covered) : hashBetween(hash, key, covered);
}

export function macMessage(bytes: Buffer, sessionKey: Buffer, counter: number): Buffer {
  const message = decodeMessage(bytes);
  const oldName = message.version === version(2, 6) ? 'SHA1' : '\x02';
  const hashName = message.version >= version(2, 7) ? 'HMAC-SHA256' : oldName;
  const mac = sessionMac(message, sessionKey, counter, hashName) as Buffer;
  const namedSignature = new WireWriter(64).text(hashName).bytes(mac).finish();
  return withCredential(bytes, message, { counter, type: 'HS_MAC', namedSignature });
}

/** Gives the message's counter if its MAC is right, for the caller to check against replay. */
export function verifyMessageMac(message: Message, sessionKey: Buffer): number | undefined {
  const credential = credentialOf(message);
  if (credential?.type !== 'HS_MAC') return undefined;
  const named = tryDecode(decodeNamedSignature, credential.namedSignature);
  const expected = named && sessionMac(message, sessionKey, credential.counter, named.hashName);
  return named && expected && equalInConstantTime(expected, named.signature) ? credential.counter : undefined;
}
