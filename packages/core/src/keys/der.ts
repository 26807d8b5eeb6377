// Big numbers, and just enough DER for DSA keys, which Node imports and exports in no other form.
// It checks little: a caller that reads bytes which Node has not written must expect any error.

export function trimZeros(number: Buffer): Buffer {
  const first = number.findIndex((byte) => byte !== 0);
  return number.subarray(first < 0 ? number.length : first);
}

/** The shortest two's-complement bytes of an unsigned number. */
export function signedBytes(number: Buffer): Buffer {
  const digits = trimZeros(number);
  return (digits[0] ?? 0x80) & 0x80 ? Buffer.concat([Buffer.of(0), digits]) : digits;
}

export function toBigInt(number: Buffer): bigint {
  return BigInt(`0x0${number.toString('hex')}`);
}

export function fromBigInt(number: bigint, length = 0): Buffer {
  const hex = number.toString(16);
  return Buffer.from(hex.padStart(Math.max(length * 2, hex.length + (hex.length % 2)), '0'), 'hex');
}

export function modularPower(base: bigint, exponent: bigint, modulus: bigint): bigint {
  let result = 1n;
  for (const bit of exponent.toString(2)) {
    result = (result * result) % modulus;
    if (bit === '1') result = (result * base) % modulus;
  }
  return result;
}

export function derElement(tag: number, ...parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  const length = fromBigInt(BigInt(content.length));
  return Buffer.concat([
    content.length < 0x80 ? Buffer.of(tag) : Buffer.of(tag, 0x80 | length.length),
    length,
    content,
  ]);
}

export function derContents(bytes: Buffer | undefined): Buffer[] {
  const found: Buffer[] = [];
  for (let at = 0; bytes && at < bytes.length; ) {
    const first = bytes.readUInt8(at + 1);
    const lengthBytes = first & 0x80 ? first & 0x7f : 0;
    const start = at + 2 + lengthBytes;
    at = start + (lengthBytes > 0 ? bytes.readUIntBE(at + 2, lengthBytes) : first);
    found.push(bytes.subarray(start, at));
  }
  return found;
}

export const derInteger = (number: Buffer): Buffer => derElement(0x02, signedBytes(number));
const DSA_OID = Buffer.from('06072a8648ce380401', 'hex');

/** `value` is y in a public key and x in a private one. */
export interface DsaNumbers {
  readonly p: Buffer;
  readonly q: Buffer;
  readonly g: Buffer;
  readonly value: Buffer;
}

export function encodeDsaDer({ p, q, g, value }: DsaNumbers, type: 'spki' | 'pkcs8'): Buffer {
  const algorithm = derElement(0x30, DSA_OID, derElement(0x30, ...[p, q, g].map(derInteger)));
  return type === 'spki'
    ? derElement(0x30, algorithm, derElement(0x03, Buffer.of(0), derInteger(value)))
    : derElement(0x30, derInteger(Buffer.of(0)), algorithm, derElement(0x04, derInteger(value)));
}

export function decodeDsaDer(der: Buffer, type: 'spki' | 'pkcs8'): DsaNumbers {
  const [algorithm, wrapped] = derContents(derContents(der)[0]).slice(type === 'spki' ? 0 : 1);
  const [p, q, g] = derContents(derContents(algorithm)[1]).map(trimZeros);
  const [value] = derContents(wrapped?.subarray(type === 'spki' ? 1 : 0)).map(trimZeros);
  if (!p || !q || !g || !value) throw new Error('Node exported a DSA key without its parameters.');
  return { p, q, g, value };
}
