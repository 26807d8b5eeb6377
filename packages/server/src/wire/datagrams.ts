// The UDP rules, whichever socket moves the datagrams.
import {
  decodeEnvelope,
  ENVELOPE_BYTES,
  type Envelope,
  FRAGMENT_BYTES,
  HEADER_BYTES,
  MAX_MESSAGE_BYTES,
  Reassembly,
  refuse,
  splitIntoDatagrams,
} from '@hdl/core';
import type { ListenerConfig } from '@hdl/directory';
import { LRUCache } from 'lru-cache';
import type { ServerContext } from '../context.ts';
import { FairTable } from '../limits/fair-table.ts';
import { ownCopy } from '../limits/own-copy.ts';
import type { WireRequest, WireResponse } from './wire-request.ts';

/** Who sent a datagram, and the way back. */
export interface Peer {
  readonly address: string;
  readonly port: number;
  send(datagram: Buffer): void;
}

export type Receiver = (datagram: Buffer, peer: Peer) => void;

export interface DatagramSocket {
  close(): void;
}

const UNFINISHED_MS = 5000;
/** More than all the queues behind this listener hold together, so only a stalled store fills it. */
const MAX_WAITING = 8192;
// A sender's address can be forged, so large replies would make this server a weapon against others.
const MAX_REPLY_BYTES = 32 << 10;
const LARGE_REPLY_BYTES_PER_SECOND = 256 << 10;

function isLoopback(address: string): boolean {
  return address.startsWith('127.') || address === '::1';
}

export class DatagramServer {
  private readonly context: ServerContext;
  private readonly listener: ListenerConfig;
  private readonly unfinished = new FairTable<string, { readonly pieces: Reassembly; readonly startedAt: number }>({
    entries: 4096,
    entriesPerSender: 256,
    assured: 16,
    bytes: 8 << 20,
  });
  private readonly sentLately = new LRUCache<string, { bytes: number }>({ max: 16_384, ttl: 1000 });
  private readonly waiting = new Set<Promise<void>>();
  private finished = false;

  constructor(context: ServerContext, listener: ListenerConfig) {
    this.context = context;
    this.listener = listener;
  }

  receive(datagram: Buffer, peer: Peer): void {
    if (this.finished || datagram.length <= ENVELOPE_BYTES) return;
    const envelope = decodeEnvelope(datagram);
    const message =
      envelope.length <= datagram.length - ENVELOPE_BYTES ? datagram : this.reassemble(datagram, envelope, peer);
    if (!message || message.length < ENVELOPE_BYTES + HEADER_BYTES) return;
    // Answering a response could set two servers talking to each other for ever.
    if (!envelope.encrypted && message.readUInt32BE(ENVELOPE_BYTES + 4) !== 0) return;

    const { wire } = this.context;
    const exchange = wire.open(message, { listener: this.listener, address: peer.address }, envelope);
    if (Buffer.isBuffer(exchange)) peer.send(exchange);
    else if (this.waiting.size < MAX_WAITING) this.answer(exchange, peer);
  }

  async finish(): Promise<void> {
    this.finished = true;
    await Promise.all(this.waiting);
  }

  private answer(exchange: WireRequest, peer: Peer): void {
    const answer = this.context.wire.answer(exchange);
    if (!(answer instanceof Promise)) {
      this.send(answer, exchange, peer);
      return;
    }
    const sent = answer.then((late) => {
      this.waiting.delete(sent);
      this.send(late, exchange, peer);
    });
    this.waiting.add(sent);
  }

  private reassemble(datagram: Buffer, envelope: Envelope, { address, port }: Peer): Buffer | undefined {
    if (envelope.length > MAX_MESSAGE_BYTES || envelope.length <= FRAGMENT_BYTES) return undefined;
    const key = `${address} ${port} ${envelope.requestId}`;
    let entry = this.unfinished.get(key);
    if (!entry || Date.now() - entry.startedAt > UNFINISHED_MS)
      entry = { pieces: new Reassembly(envelope), startedAt: Date.now() };
    const message = entry.pieces.add(ownCopy(datagram));
    if (message) this.unfinished.delete(key);
    else this.unfinished.set(key, entry, address, entry.pieces.bytesHeld);
    return message;
  }

  private send(answer: WireResponse, exchange: WireRequest, peer: Peer): void {
    if (answer === undefined) return;
    if (Buffer.isBuffer(answer) && answer.length <= ENVELOPE_BYTES + FRAGMENT_BYTES) peer.send(answer);
    else if (Buffer.isBuffer(answer) && this.mayCarry(answer.length, peer.address)) {
      for (const datagram of splitIntoDatagrams(answer)) peer.send(datagram);
    } else peer.send(this.context.wire.refuseInstead(exchange, refuse('serverError', 'Ask for this over TCP.')));
  }

  private mayCarry(bytes: number, address: string): boolean {
    if (bytes > MAX_REPLY_BYTES) return false;
    if (isLoopback(address)) return true;
    const sent = this.sentLately.get(address) ?? { bytes: 0 };
    if (sent.bytes === 0) this.sentLately.set(address, sent);
    sent.bytes += bytes;
    return sent.bytes <= LARGE_REPLY_BYTES_PER_SECOND;
  }
}
