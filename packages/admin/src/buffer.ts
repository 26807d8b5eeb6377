// The global Buffer, on which the shared codecs and the batch parser are built.
import { Buffer } from 'buffer';

// The package predates "base64url". It reads that alphabet as base64, but cannot write it.
const { from } = Buffer;
const { toString: encode } = Buffer.prototype;

Buffer.from = ((source: string, encoding?: BufferEncoding, length?: number) =>
  Reflect.apply(from, Buffer, [source, encoding === 'base64url' ? 'base64' : encoding, length])) as typeof from;
Buffer.of = (...bytes) => Buffer.from(bytes);
Buffer.prototype.toString = function (this: Buffer, encoding?: BufferEncoding, start?: number, end?: number): string {
  if (encoding !== 'base64url') return encode.call(this, encoding, start, end);
  return encode.call(this, 'base64', start, end).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
};

export { Buffer };
