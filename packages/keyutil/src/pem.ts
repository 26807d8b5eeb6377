import { isUtf8 } from 'node:buffer';
import { createHash, type KeyObject, randomBytes } from 'node:crypto';
import { derElement, fromBigInt } from '@hdl/core';
import { Cipher, encrypt } from '@hdl/core/node';

const [INTEGER, OCTET_STRING, SEQUENCE] = [0x02, 0x04, 0x30];
/** pbeWithSHAAnd3-KeyTripleDES-CBC: Handle.Net reads no other encrypted PEM, and Node cannot write this one. */
const PKCS12_TRIPLE_DES = Buffer.from('060a2a864886f70d010c0103', 'hex');
const ITERATIONS = 100_000;
const HASH_BLOCK_BYTES = 64;
const Purpose = { key: 1, iv: 2 } as const;

/** SPKI or PKCS#8, laid out as Handle.Net does it. */
export function encodePem(key: KeyObject, passphrase?: Buffer): string {
  if (key.type === 'public') return armour('PUBLIC KEY', key.export({ format: 'der', type: 'spki' }));
  const clear = key.export({ format: 'der', type: 'pkcs8' });
  return passphrase ? armour('ENCRYPTED PRIVATE KEY', encryptPkcs8(clear, passphrase)) : armour('PRIVATE KEY', clear);
}

function armour(label: string, der: Buffer): string {
  const lines = der.toString('base64').match(/.{1,76}/g) ?? [];
  return [`-----BEGIN ${label}-----`, ...lines, `-----END ${label}-----`, ''].join('\r\n');
}

function encryptPkcs8(clear: Buffer, passphrase: Buffer): Buffer {
  const salt = randomBytes(16);
  const key = derivePkcs12(passphrase, salt, Purpose.key, 24);
  const iv = derivePkcs12(passphrase, salt, Purpose.iv, 8);
  const iterations = derElement(INTEGER, fromBigInt(BigInt(ITERATIONS)));
  const algorithm = derElement(
    SEQUENCE,
    PKCS12_TRIPLE_DES,
    derElement(SEQUENCE, derElement(OCTET_STRING, salt), iterations),
  );
  return derElement(SEQUENCE, algorithm, derElement(OCTET_STRING, encrypt(Cipher.desede, key, iv, clear)));
}

/** RFC 7292, appendix B.2. */
function derivePkcs12(passphrase: Buffer, salt: Buffer, purpose: number, length: number): Buffer {
  const repeated = (bytes: Buffer): Buffer =>
    Buffer.alloc(Math.ceil(bytes.length / HASH_BLOCK_BYTES) * HASH_BLOCK_BYTES, bytes);
  // Like OpenSSL, take a passphrase that is not UTF-8 as Latin-1.
  const text = passphrase.toString(isUtf8(passphrase) ? 'utf8' : 'latin1');
  const input = Buffer.concat([repeated(salt), repeated(Buffer.from(`${text}\0`, 'utf16le').swap16())]);
  let derived = Buffer.alloc(0);
  while (derived.length < length) {
    let digest = Buffer.concat([Buffer.alloc(HASH_BLOCK_BYTES, purpose), input]);
    for (let round = 0; round < ITERATIONS; round++) digest = createHash('sha1').update(digest).digest();
    derived = Buffer.concat([derived, digest]);
    for (let at = 0; at < input.length; at += HASH_BLOCK_BYTES) {
      addPlusOne(input.subarray(at, at + HASH_BLOCK_BYTES), repeated(digest));
    }
  }
  return derived.subarray(0, length);
}

function addPlusOne(block: Buffer, addend: Buffer): void {
  for (let at = block.length - 1, carry = 1; at >= 0; at--) {
    const sum = block.readUInt8(at) + addend.readUInt8(at) + carry;
    block[at] = sum;
    carry = sum >> 8;
  }
}
