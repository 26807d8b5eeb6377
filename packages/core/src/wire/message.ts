// The parts of a message: RFC 3652, section 2.2.
import { MalformedError } from '../errors.ts';
import { WireReader, WireWriter } from './bytes.ts';
import { version } from './codes.ts';

export const ENVELOPE_BYTES = 20;
export const HEADER_BYTES = 24;
export const NO_BYTES: Buffer = Buffer.alloc(0);
/** How long a message stays valid. Clients discard a reply whose time has passed. */
export const MESSAGE_LIFETIME_SECONDS = 43_200;
export const ENCRYPTED = 0x40;
export const TRUNCATED = 0x20;

export interface Addressing {
  readonly version: number;
  readonly suggestedVersion: number;
  readonly sessionId: number;
  readonly requestId: number;
}

export interface Envelope extends Addressing {
  readonly encrypted: boolean;
  readonly truncated: boolean;
  readonly sequence: number;
  /** Of all that follows the envelope: the whole message, also in a fragment. */
  readonly length: number;
}

export interface MessageHead extends Addressing {
  readonly opCode: number;
  readonly responseCode: number;
  /** Bits of `Flag`. */
  readonly flags: number;
  readonly siteSerial: number;
  readonly recursionCount: number;
  readonly expires: number;
}

/** A message cut into its parts, with the body not yet decoded. */
export interface Message extends MessageHead {
  /** Exactly as received: what digests, signatures and MACs cover. */
  readonly headerAndBody: Buffer;
  readonly body: Buffer;
  readonly credential: Buffer;
}

/** RFC 3652, section 2.2.1. Real servers keep a suggested version in what it calls the message flags. */
export function decodeEnvelope(bytes: Buffer): Envelope {
  if (bytes.length < ENVELOPE_BYTES) throw new MalformedError('The message is shorter than its envelope.');
  const written = bytes.readUInt16BE(0);
  // 5.0 is an old name for 2.0.
  const actual = written === version(5, 0) ? version(2, 0) : written;
  const flags = bytes.readUInt8(2);
  return {
    version: actual,
    suggestedVersion: flags & 3 ? version(flags & 3, bytes.readUInt8(3)) : actual,
    encrypted: (flags & ENCRYPTED) !== 0,
    truncated: (flags & TRUNCATED) !== 0,
    sessionId: bytes.readInt32BE(4),
    requestId: bytes.readInt32BE(8),
    sequence: bytes.readUInt32BE(12),
    length: bytes.readUInt32BE(16),
  };
}

/** Envelope, header (RFC 3652, section 2.2.2), body and an empty credential. */
export function encodeMessage(head: MessageHead, writeBody: (out: WireWriter) => unknown): Buffer {
  const out = new WireWriter(512).uint16(head.version).uint16(head.suggestedVersion & 0x3ff);
  out.uint32(head.sessionId).uint32(head.requestId).uint32(0).uint32(0);
  out.uint32(head.opCode).uint32(head.responseCode).uint32(head.flags);
  out.uint16(head.siteSerial).uint8(head.recursionCount).uint8(0).uint32(head.expires).uint32(0);
  writeBody(out);
  const bodyLength = out.length - ENVELOPE_BYTES - HEADER_BYTES;
  const bytes = out.uint32(0).finish();
  bytes.writeUInt32BE(bytes.length - ENVELOPE_BYTES, ENVELOPE_BYTES - 4);
  bytes.writeUInt32BE(bodyLength, ENVELOPE_BYTES + HEADER_BYTES - 4);
  return bytes;
}

/** Takes a whole message, envelope included, after any decryption. */
export function decodeMessage(bytes: Buffer, envelope: Envelope = decodeEnvelope(bytes)): Message {
  const bodyStart = ENVELOPE_BYTES + HEADER_BYTES;
  if (bytes.length < bodyStart) throw new MalformedError('The message is shorter than its header.');
  const bodyEnd = bodyStart + bytes.readUInt32BE(bodyStart - 4);
  if (bodyEnd > bytes.length) throw new MalformedError('The message is shorter than its body length says.');
  const unsigned = bodyEnd + 4 > bytes.length || bytes.readUInt32BE(bodyEnd) === 0;
  return {
    version: envelope.version,
    suggestedVersion: envelope.suggestedVersion,
    sessionId: envelope.sessionId,
    requestId: envelope.requestId,
    opCode: bytes.readInt32BE(20),
    responseCode: bytes.readInt32BE(24),
    flags: bytes.readInt32BE(28),
    siteSerial: bytes.readUInt16BE(32),
    recursionCount: bytes.readUInt8(34),
    expires: bytes.readUInt32BE(36),
    headerAndBody: bytes.subarray(ENVELOPE_BYTES, bodyEnd),
    body: bytes.subarray(bodyStart, bodyEnd),
    credential: unsigned ? NO_BYTES : new WireReader(bytes.subarray(bodyEnd)).bytes(),
  };
}

/** The same envelope around other content. */
export function replacePayload(message: Buffer, ...payload: Buffer[]): Buffer {
  const bytes = Buffer.concat([message.subarray(0, ENVELOPE_BYTES), ...payload]);
  bytes.writeUInt32BE(bytes.length - ENVELOPE_BYTES, ENVELOPE_BYTES - 4);
  return bytes;
}

/** The hashes of the protocol, by the code byte that names them. */
export const HASH_BY_CODE: Readonly<Record<number, 'md5' | 'sha1' | 'sha256'>> = {
  0: 'md5',
  1: 'md5',
  2: 'sha1',
  3: 'sha256',
};
const HASH_BYTES = { md5: 16, sha1: 20, sha256: 32 };

/** RFC 3652, section 2.2.3, with SHA-256 added. */
export interface RequestDigest {
  readonly code: number;
  readonly digest: Buffer;
}

export function digestCodeFor(replyVersion: number): number {
  if (replyVersion >= version(2, 7)) return 3;
  return replyVersion >= version(2, 1) ? 2 : 0;
}

export function writeDigest(out: WireWriter, { code, digest }: RequestDigest): void {
  if (code === 0) out.bytes(digest);
  else out.uint8(code).raw(digest);
}

export function readDigest(input: WireReader): RequestDigest {
  const code = input.uint8();
  // Code 0 is really the first byte of a four-byte length.
  const length = code === 0 ? input.raw(3).readUIntBE(0, 3) : HASH_BYTES[hashByCode(code)];
  return { code, digest: input.raw(length) };
}

export function hashByCode(code: number): 'md5' | 'sha1' | 'sha256' {
  const hash = HASH_BY_CODE[code];
  if (!hash) throw new MalformedError(`Digest algorithm ${code} is unknown.`);
  return hash;
}
