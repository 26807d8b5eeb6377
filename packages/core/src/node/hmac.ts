import { hash as hashOnce } from 'node:crypto';
import type { HashName } from './signatures.ts';

/** Of MD5, SHA-1 and SHA-256 alike. */
const BLOCK_BYTES = 64;

/**
 * HMAC (RFC 2104) for a key of at most one block, as session keys are. `createHmac` makes a native object for each
 * message, and collecting those took a fifth of a batch's time.
 */
export function sessionHmac(hash: HashName, key: Buffer, data: Buffer): Buffer {
  const digest = (pad: number, message: Buffer): Buffer => {
    const input = Buffer.allocUnsafe(BLOCK_BYTES + message.length);
    for (let n = 0; n < BLOCK_BYTES; n++) input[n] = n < key.length ? (key[n] as number) ^ pad : pad;
    input.set(message, BLOCK_BYTES);
    return Buffer.from(hashOnce(hash, input, 'binary'), 'latin1');
  };
  return digest(0x5c, digest(0x36, data));
}
