// Messages over UDP and TCP: RFC 3652, sections 2.1.2 and 2.3.
import { MalformedError } from '../errors.ts';
import { MAX_MESSAGE_BYTES } from '../limits.ts';
import { decodeEnvelope, ENVELOPE_BYTES, type Envelope, NO_BYTES, TRUNCATED } from './message.ts';

/** What is left of a 512-byte datagram after the envelope. */
export const FRAGMENT_BYTES = 492;

export function splitIntoDatagrams(message: Buffer): Buffer[] {
  if (message.length <= ENVELOPE_BYTES + FRAGMENT_BYTES) return [message];
  const datagrams: Buffer[] = [];
  for (let at = ENVELOPE_BYTES; at < message.length; at += FRAGMENT_BYTES) {
    const datagram = Buffer.concat([message.subarray(0, ENVELOPE_BYTES), message.subarray(at, at + FRAGMENT_BYTES)]);
    datagram.writeUInt8(datagram.readUInt8(2) | TRUNCATED, 2);
    datagram.writeUInt32BE(datagrams.length, 12);
    datagrams.push(datagram);
  }
  return datagrams;
}

/** Collects the datagrams of one message, in any order. It holds only what has arrived, whatever length is claimed. */
export class Reassembly {
  private readonly length: number;
  private readonly datagrams = new Map<number, Buffer>();

  constructor(envelope: Envelope) {
    this.length = checkedLength(envelope);
  }

  get bytesHeld(): number {
    return this.datagrams.size * (ENVELOPE_BYTES + FRAGMENT_BYTES);
  }

  /** Gives the whole message once its last piece is in. A piece that does not fit is ignored. */
  add(datagram: Buffer): Buffer | undefined {
    const { sequence, length } = decodeEnvelope(datagram);
    const size = Math.min(FRAGMENT_BYTES, this.length - sequence * FRAGMENT_BYTES);
    if (length !== this.length || size <= 0 || datagram.length !== ENVELOPE_BYTES + size) return undefined;
    this.datagrams.set(sequence, datagram);
    if (this.datagrams.size * FRAGMENT_BYTES < this.length) return undefined;

    const ordered = [...this.datagrams].sort(([a], [b]) => a - b);
    const message = Buffer.concat(ordered.map(([n, piece]) => (n === 0 ? piece : piece.subarray(ENVELOPE_BYTES))));
    message.writeUInt8(message.readUInt8(2) & ~TRUNCATED, 2);
    return message;
  }
}

/** Cuts a byte stream into messages, however its chunks fall. */
export class MessageSplitter {
  private head: Buffer = NO_BYTES;
  private later: Buffer[] = [];
  private held = 0;

  get bytesHeld(): number {
    return this.held;
  }

  push(chunk: Buffer): void {
    if (this.held === 0) this.head = chunk;
    else this.later.push(chunk);
    this.held += chunk.length;
  }

  /** The envelope of the next message, as soon as that much has come. */
  peek(): Envelope | undefined {
    return this.gather(ENVELOPE_BYTES) ? decodeEnvelope(this.head) : undefined;
  }

  /** The next whole message. Throws as soon as an envelope announces one over the limit. */
  next(): Buffer | undefined {
    const envelope = this.peek();
    return envelope && this.take(ENVELOPE_BYTES + checkedLength(envelope));
  }

  /** The next bytes as they are, for the streams that follow some replies. */
  take(length: number): Buffer | undefined {
    if (!this.gather(length)) return undefined;
    const bytes = this.head.subarray(0, length);
    this.held -= length;
    this.head = this.held === 0 ? NO_BYTES : this.head.subarray(length);
    return bytes;
  }

  private gather(length: number): boolean {
    if (this.held < length) return false;
    if (this.head.length < length) this.head = Buffer.concat([this.head, ...this.later.splice(0)]);
    return true;
  }
}

function checkedLength({ length }: Envelope): number {
  if (length > MAX_MESSAGE_BYTES) {
    throw new MalformedError(`A message of ${length} bytes is over the limit of ${MAX_MESSAGE_BYTES}.`);
  }
  return length;
}
