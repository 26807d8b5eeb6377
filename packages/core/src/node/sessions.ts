// Session keys and encryption: RFC 3652, section 3.8.
import { randomBytes } from 'node:crypto';
import { MalformedError } from '../errors.ts';
import { fromBigInt, modularPower, signedBytes, toBigInt, trimZeros } from '../keys/der.ts';
import { WireReader, WireWriter } from '../wire/bytes.ts';
import { version } from '../wire/codes.ts';
import { ENCRYPTED, ENVELOPE_BYTES, replacePayload } from '../wire/message.ts';
import { blockBytes, Cipher, decrypt, encrypt } from './ciphers.ts';

export interface DhGroup {
  readonly p: bigint;
  readonly g: bigint;
}

export interface DhPublicKey extends DhGroup {
  readonly y: bigint;
}

export interface DhKeyPair extends DhPublicKey {
  readonly x: bigint;
}

export interface SessionKey {
  /** One of `Cipher`. */
  readonly cipher: number;
  readonly key: Buffer;
  /** The version of the set-up reply. */
  readonly version: number;
}

const DH_LABEL = 'DH_PUB_KEY';
const MIN_GROUP_BITS = 1024;
const MAX_GROUP_BITS = 4096;
/** Twice the strength of the largest group. Node's own DH tests the prime on each call, which takes far longer. */
const EXPONENT_BYTES = 40;

export function encodeDhKey({ y, p, g }: DhPublicKey): Buffer {
  const out = new WireWriter().text(DH_LABEL).uint16(0);
  for (const number of [y, p, g]) out.bytes(signedBytes(fromBigInt(number)));
  return out.finish();
}

export function decodeDhKey(bytes: Buffer): DhPublicKey {
  const input = new WireReader(bytes);
  if (input.text() !== DH_LABEL) throw new MalformedError('This is not a Diffie-Hellman key.');
  input.uint16();
  const [y, p, g] = [toBigInt(input.bytes()), toBigInt(input.bytes()), toBigInt(input.bytes())];
  if (p >> BigInt(MIN_GROUP_BITS - 1) === 0n || p >> BigInt(MAX_GROUP_BITS) !== 0n) {
    throw new MalformedError(`A Diffie-Hellman group needs ${MIN_GROUP_BITS} to ${MAX_GROUP_BITS} bits.`);
  }
  if ([y, g].some((number) => number <= 1n || number >= p - 1n)) {
    throw new MalformedError('The Diffie-Hellman key is outside its group.');
  }
  return { y, p, g };
}

export function generateDhKey({ p, g }: DhGroup): DhKeyPair {
  const x = toBigInt(randomBytes(EXPONENT_BYTES));
  return { p, g, x, y: modularPower(g, x, p) };
}

export function agreeOnKey(own: DhKeyPair, peer: DhPublicKey, cipher: number): Buffer {
  const secret = fromBigInt(modularPower(peer.y, own.x, own.p), fromBigInt(own.p).length);
  // Java drops leading zeros for AES alone, and gives DES keys odd parity.
  if (cipher === Cipher.aes) return Buffer.concat([trimZeros(secret)], 32);
  const oddParity = (byte: number): number => (byte & 0xfe) | ((byte >> 1).toString(2).split('1').length % 2);
  return Buffer.from(secret.subarray(0, cipher === Cipher.des ? 8 : 24).map(oddParity));
}

/** The data of a set-up reply. Before 2.4 it names no cipher, and means DES. */
export function encodeSessionOffer(cipher: number, key: DhPublicKey, replyVersion: number): Buffer {
  if (replyVersion < version(2, 4)) return encodeDhKey(key);
  return new WireWriter().uint32(cipher).raw(encodeDhKey(key)).finish();
}

export function decodeSessionOffer(data: Buffer, replyVersion: number): { cipher: number; key: DhPublicKey } {
  const input = new WireReader(data);
  const cipher = replyVersion < version(2, 4) ? Cipher.des : input.uint32();
  if (!Object.values<number>(Cipher).includes(cipher)) throw new MalformedError(`Session cipher ${cipher} is unknown.`);
  return { cipher, key: decodeDhKey(input.rest()) };
}

const cipherKey = ({ cipher, key }: SessionKey): Buffer => (cipher === Cipher.aes ? key.subarray(0, 16) : key);
const ivBytes = (session: SessionKey): number => (session.version < version(2, 4) ? 0 : blockBytes(session.cipher));

/** Takes and gives a whole message. Add the MAC first. */
export function encryptMessage(
  message: Buffer,
  session: SessionKey,
  iv: Buffer = randomBytes(ivBytes(session)),
): Buffer {
  const ciphertext = encrypt(
    session.cipher,
    cipherKey(session),
    iv.length > 0 ? iv : null,
    message.subarray(ENVELOPE_BYTES),
  );
  const bytes = replacePayload(message, iv, ciphertext);
  bytes.writeUInt8(bytes.readUInt8(2) | ENCRYPTED, 2);
  return bytes;
}

export function decryptMessage(message: Buffer, session: SessionKey): Buffer {
  const input = new WireReader(message.subarray(ENVELOPE_BYTES));
  const iv = ivBytes(session) > 0 ? input.raw(ivBytes(session)) : null;
  const bytes = replacePayload(message, decrypt(session.cipher, cipherKey(session), iv, input.rest()));
  bytes.writeUInt8(bytes.readUInt8(2) & ~ENCRYPTED, 2);
  return bytes;
}

/** Accepts each counter once, in any order, as long as it is above the oldest of those remembered. */
export class ReplayWindow {
  private readonly remembered = new Set<number>();
  private readonly arrivals: number[] = [];
  private floor = 0;
  private readonly size: number;

  constructor(size = 1024) {
    this.size = size;
  }

  accept(counter: number): boolean {
    if (counter <= this.floor || this.remembered.has(counter)) return false;
    this.remembered.add(counter);
    this.arrivals.push(counter);
    if (this.arrivals.length > this.size) {
      const forgotten = this.arrivals.shift() as number;
      this.remembered.delete(forgotten);
      this.floor = Math.max(this.floor, forgotten);
    }
    return true;
  }
}
