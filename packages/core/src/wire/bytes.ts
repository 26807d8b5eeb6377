import { MalformedError } from '../errors.ts';

// Text that is not UTF-8 keeps its high bytes as lone surrogates, so that it is written back unchanged
// and `isWellFormed()` tells it from real text.
const RAW_BYTE_BASE = 0xdc00;
const RAW_BYTES = /([\udc80-\udcff]+)/u;
/** What decoding gives. Latin-1 keeps the low byte of each unit. */
const ONLY_RAW_BYTES = /^[\0-\x7f\udc80-\udcff]*$/;

export function isUtf8(bytes: Buffer): boolean {
  return Buffer.from(bytes.toString()).equals(bytes);
}

export function decodeUtf8Losslessly(bytes: Buffer, start = 0, end = bytes.length): string {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\ufffd') || isUtf8(bytes.subarray(start, end))) return text;
  const units = Buffer.alloc(2 * (end - start));
  for (let n = start; n < end; n++) {
    const byte = bytes[n] as number;
    units[2 * (n - start)] = byte;
    units[2 * (n - start) + 1] = byte < 0x80 ? 0 : RAW_BYTE_BASE >> 8;
  }
  return units.toString('utf16le');
}

export function encodeUtf8Losslessly(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  if (ONLY_RAW_BYTES.test(text)) return Buffer.from(text, 'latin1');
  const asBytes = (run: string, n: number): Buffer => Buffer.from(run, n % 2 === 0 ? 'utf8' : 'latin1');
  return Buffer.concat(text.split(RAW_BYTES).map(asBytes));
}

const LONGEST_WORD = 32;
const knownWords: string[] = Array(256).fill('');

/** Buffer's own methods check their arguments, which costs more than the reading. The caller has checked the bounds. */
function int32At(bytes: Buffer, at: number): number {
  return (
    ((bytes[at] as number) << 24) |
    ((bytes[at + 1] as number) << 16) |
    ((bytes[at + 2] as number) << 8) |
    (bytes[at + 3] as number)
  );
}

/** Reads big-endian fields, checking each length before it is used. The buffers it returns share the input's memory. */
export class WireReader {
  private readonly input: Buffer;
  private at = 0;

  constructor(input: Buffer) {
    this.input = input;
  }

  get remaining(): number {
    return this.input.length - this.at;
  }

  uint8(): number {
    return this.input[this.advance(1)] as number;
  }

  uint16(): number {
    return this.input.readUInt16BE(this.advance(2));
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  int32(): number {
    return int32At(this.input, this.advance(4));
  }

  int64(): number {
    return Number(this.input.readBigInt64BE(this.advance(8)));
  }

  raw(length: number): Buffer {
    return this.input.subarray(this.advance(length), this.at);
  }

  rest(): Buffer {
    return this.raw(this.remaining);
  }

  bytes(): Buffer {
    return this.raw(this.uint32());
  }

  text(): string {
    const start = this.advance(this.uint32());
    return decodeUtf8Losslessly(this.input, start, this.at);
  }

  /** For text that comes again and again, such as a value's type: it is decoded once and then recognised. */
  word(): string {
    const start = this.advance(this.uint32());
    const { input, at: end } = this;
    if (end === start || end - start > LONGEST_WORD) return decodeUtf8Losslessly(input, start, end);
    const slot = ((end - start) * 31 + (input[start] as number) * 7 + (input[end - 1] as number)) % knownWords.length;
    const known = knownWords[slot] as string;
    let same = known.length === end - start;
    for (let n = 0; same && n < known.length; n++)
      same = known.charCodeAt(n) === input[start + n] && known.charCodeAt(n) < 0x80;
    if (!same) knownWords[slot] = decodeUtf8Losslessly(input, start, end);
    return knownWords[slot] as string;
  }

  list<T>(readItem: (input: WireReader) => T): T[] {
    const count = this.uint32();
    if (count > this.remaining) throw new MalformedError(`A list claims ${count} items in ${this.remaining} bytes.`);
    const items: T[] = [];
    for (let n = 0; n < count; n++) items.push(readItem(this));
    return items;
  }

  expectEnd(what: string): void {
    if (this.remaining > 0) throw new MalformedError(`${this.remaining} bytes follow the end of ${what}.`);
  }

  private advance(length: number): number {
    if (length > this.remaining) {
      throw new MalformedError(`The field at byte ${this.at} needs ${length} bytes, but ${this.remaining} are left.`);
    }
    this.at += length;
    return this.at - length;
  }
}

export class WireWriter {
  private output: Buffer;
  private at = 0;

  constructor(expectedLength = 256) {
    this.output = Buffer.allocUnsafe(expectedLength);
  }

  get length(): number {
    return this.at;
  }

  uint8(value: number): this {
    this.reserve(1);
    this.output[this.at++] = value;
    return this;
  }

  uint16(value: number): this {
    return this.uint8(value >>> 8).uint8(value);
  }

  /** Also writes a negative number, in two's complement. */
  uint32(value: number): this {
    this.reserve(4);
    const { output, at } = this;
    output[at] = value >>> 24;
    output[at + 1] = value >>> 16;
    output[at + 2] = value >>> 8;
    output[at + 3] = value;
    this.at = at + 4;
    return this;
  }

  int64(value: number): this {
    this.reserve(8);
    this.at = this.output.writeBigInt64BE(BigInt(value), this.at);
    return this;
  }

  raw(bytes: Uint8Array): this {
    this.reserve(bytes.length);
    this.output.set(bytes, this.at);
    this.at += bytes.length;
    return this;
  }

  bytes(bytes: Uint8Array): this {
    return this.uint32(bytes.length).raw(bytes);
  }

  text(text: string): this {
    // Names and types are short and nearly always ASCII, for which this loop beats a call into Node.
    this.reserve(4 + text.length);
    for (let n = 0; n < text.length; n++) {
      const unit = text.charCodeAt(n);
      if (unit > 0x7f) return this.bytes(encodeUtf8Losslessly(text));
      this.output[this.at + 4 + n] = unit;
    }
    this.uint32(text.length);
    this.at += text.length;
    return this;
  }

  list<T>(items: readonly T[], writeItem: (out: WireWriter, item: T) => unknown): this {
    this.uint32(items.length);
    for (const item of items) writeItem(this, item);
    return this;
  }

  finish(): Buffer {
    return this.output.subarray(0, this.at);
  }

  private reserve(length: number): void {
    if (this.at + length <= this.output.length) return;
    const larger = Buffer.allocUnsafe(Math.max(this.output.length * 2, this.at + length));
    this.output.copy(larger, 0, 0, this.at);
    this.output = larger;
  }
}
