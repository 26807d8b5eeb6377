import { hash } from 'node:crypto';

/**
 * What a server signs with its own key to vouch for its TLS certificate. The label is longer than a session's nonce, so
 * the signature cannot be had by asking for the proof of a session.
 */
export function certificateStatement(cnonce: Buffer, certificateDer: Buffer): Buffer {
  return Buffer.concat([Buffer.from('hdl TLS certificate\0'), cnonce, hash('sha256', certificateDer, 'buffer')]);
}
