import { tryDecode, WireReader } from '@hdl/core';

export const TLS_HANDSHAKE = 0x16;
const RECORD_HEADER_BYTES = 5;
const MAX_RECORD_BYTES = 1 << 14;
/** Message type, length, version and random: RFC 8446, section 4.1.2. */
const FIXED_HELLO_BYTES = 1 + 3 + 2 + 32;
const ENCRYPTED_CLIENT_HELLO = 0xfe0d;

/** How many bytes must have arrived to judge a connection that starts with these. */
export function firstRecordLength(head: Buffer): number {
  if (head.length < RECORD_HEADER_BYTES) return RECORD_HEADER_BYTES;
  return RECORD_HEADER_BYTES + Math.min(head.readUInt16BE(3), MAX_RECORD_BYTES);
}

/** Browsers, and few other clients, send a GREASE extension (RFC 8701) or an encrypted hello. */
export function isBrowserHello(record: Buffer): boolean {
  const isGrease = (type: number): boolean => (type & 0x0f0f) === 0x0a0a;
  return tryDecode(extensionTypes, record)?.some((type) => isGrease(type) || type === ENCRYPTED_CLIENT_HELLO) ?? false;
}

function extensionTypes(record: Buffer): number[] {
  const hello = new WireReader(record);
  hello.raw(RECORD_HEADER_BYTES + FIXED_HELLO_BYTES);
  hello.raw(hello.uint8()); // session id
  hello.raw(hello.uint16()); // cipher suites
  hello.raw(hello.uint8()); // compression methods
  const extensions = new WireReader(hello.raw(hello.uint16()));
  const types: number[] = [];
  while (extensions.remaining > 0) {
    types.push(extensions.uint16());
    extensions.raw(extensions.uint16());
  }
  return types;
}
