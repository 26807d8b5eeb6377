// What dumps and transaction streams have in common: a header, records, and perhaps a signature after each.
import type { KeyObject } from 'node:crypto';
import { decodeUtf8Losslessly, HdlError, MalformedError, NO_BYTES, WireReader, WireWriter } from '@hdl/core';
import { HASH_BY_WIRE_NAME, type HashName, signBytes, verifyBytes } from '@hdl/core/node';

/** The four bytes between the success message and the stream. */
export const StreamType = { tls: 0x544c5300, signed: 0, plain: -1 } as const;
/** Handle.Net stores records far larger than a message, and they must survive a dump. */
const MAX_STREAM_RECORD_BYTES = 64 << 20;

export interface Grammar<R> {
  write(out: WireWriter, record: R): unknown;
  readHeader(input: WireReader): R & { readonly format: number };
  read(input: WireReader, format: number): R;
  isSigned(record: R): boolean;
  isLast(record: R, format: number): boolean;
}

/** With a key, the stream is signed. */
export async function* encodeStream<R>(
  grammar: Grammar<R>,
  batches: AsyncIterable<readonly R[]> | Iterable<readonly R[]>,
  privateKey?: KeyObject,
): AsyncGenerator<Buffer> {
  // Every puller knows SHA-1, but Java refuses it with a DSA key of over 1024 bits.
  const needsSha256 = (privateKey?.asymmetricKeyDetails?.divisorLength ?? 0) > 160;
  if (privateKey) yield new WireWriter().text(needsSha256 ? 'SHA-256' : 'SHA1').finish();
  for await (const batch of batches) {
    const out = new WireWriter(batch.length * 256);
    for (const record of batch) {
      const start = out.length;
      grammar.write(out, record);
      if (!privateKey || !grammar.isSigned(record)) continue;
      out.bytes(await signBytes(needsSha256 ? 'sha256' : 'sha1', out.finish().subarray(start), privateKey));
    }
    if (out.length > 0) yield out.finish();
  }
}

/** Gives the records as they arrive, those of a signed stream once they are verified with `publicKey`. */
export async function* decodeStream<R>(
  grammar: Grammar<R>,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  publicKey?: KeyObject,
): AsyncGenerator<R[]> {
  const parser = new StreamParser(grammar, publicKey !== undefined);
  for await (const chunk of chunks) {
    const { records, signed } = parser.push(chunk);
    if (publicKey) await verifyAll(signed, publicKey);
    if (records.length > 0) yield records;
    if (parser.complete) return;
  }
  throw new HdlError('STREAM_BROKEN', 'The stream broke off before its end.');
}

interface SignedBlock {
  readonly hash: HashName;
  readonly bytes: Buffer;
  readonly signature: Buffer;
}

async function verifyAll(blocks: readonly SignedBlock[], publicKey: KeyObject): Promise<void> {
  const checks = blocks.map(({ hash, bytes, signature }) => verifyBytes(hash, bytes, publicKey, signature));
  if ((await Promise.all(checks)).includes(false)) {
    throw new HdlError(
      'BAD_SIGNATURE',
      "A record in the stream is not signed with the key in the source's site record.",
    );
  }
}

/** Thrown where a record goes on in a later chunk. It is no Error, since a stack trace for each chunk would be waste. */
class Shortfall {
  readonly missing: number;

  constructor(missing: number) {
    this.missing = missing;
  }
}

class PartialReader extends WireReader {
  override uint8(): number {
    this.need(1);
    return super.uint8();
  }

  override uint32(): number {
    this.need(4);
    return super.uint32();
  }

  override int32(): number {
    this.need(4);
    return super.int32();
  }

  override int64(): number {
    this.need(8);
    const number = super.int64();
    if (!Number.isSafeInteger(number)) throw new MalformedError(`${number} is too large for an id or a date.`);
    return number;
  }

  override raw(length: number): Buffer {
    this.need(length);
    return super.raw(length);
  }

  override text(): string {
    return decodeUtf8Losslessly(this.bytes());
  }

  private need(length: number): void {
    if (length > this.remaining) throw new Shortfall(length - this.remaining);
  }
}

class StreamParser<R> {
  complete = false;
  private readonly grammar: Grammar<R>;
  private readonly isSigned: boolean;
  private hash: HashName | undefined;
  private format: number | undefined;
  private unread: Buffer[] = [];
  private missing = 0;

  constructor(grammar: Grammar<R>, isSigned: boolean) {
    this.grammar = grammar;
    this.isSigned = isSigned;
  }

  push(chunk: Buffer): { records: R[]; signed: SignedBlock[] } {
    const found = { records: [] as R[], signed: [] as SignedBlock[] };
    this.unread.push(chunk);
    this.missing -= chunk.length;
    if (this.missing > 0) return found;

    const bytes = Buffer.concat(this.unread);
    const input = new PartialReader(bytes);
    let start = 0;
    try {
      for (; !this.complete; start = bytes.length - input.remaining) {
        if (this.isSigned && !this.hash) this.hash = readHashName(input);
        else found.records.push(this.readBlock(input, bytes, found.signed));
      }
    } catch (thrown) {
      if (!(thrown instanceof Shortfall)) throw thrown;
      this.missing = thrown.missing;
    }
    this.unread = [this.complete ? NO_BYTES : bytes.subarray(start)];
    if (!this.complete && bytes.length - start + this.missing > MAX_STREAM_RECORD_BYTES) {
      throw new MalformedError(`A record in the stream is over the limit of ${MAX_STREAM_RECORD_BYTES >> 20} MB.`);
    }
    return found;
  }

  /** Changes no state until the whole block has been read. */
  private readBlock(input: WireReader, bytes: Buffer, signed: SignedBlock[]): R {
    const start = bytes.length - input.remaining;
    const header = this.format === undefined ? this.grammar.readHeader(input) : undefined;
    const format = header?.format ?? this.format;
    if (format !== 1 && format !== 2) throw new MalformedError(`Stream format ${format} is unknown.`);
    const record = header ?? this.grammar.read(input, format);
    if (this.hash && this.grammar.isSigned(record)) {
      const block = bytes.subarray(start, bytes.length - input.remaining);
      signed.push({ hash: this.hash, bytes: block, signature: input.bytes() });
    }
    this.format = format;
    this.complete = this.grammar.isLast(record, format);
    return record;
  }
}

function readHashName(input: WireReader): HashName {
  const name = input.text();
  const hash = HASH_BY_WIRE_NAME.get(name);
  if (!hash || hash === 'md5') throw new MalformedError(`A stream cannot be signed with "${name.slice(0, 20)}".`);
  return hash;
}
