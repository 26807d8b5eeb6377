// The TypeScript half of native/udp-batch.c, which describes the layout of a batch.
import { createRequire } from 'node:module';
import { endianness } from 'node:os';
import { formatIPv6 } from '@hdl/core';
import { type Binding, plainAddress } from '../bind-failures.ts';
import type { DatagramSocket, Peer, Receiver } from './datagrams.ts';

interface Addon {
  open(host: string, port: number, ipv6Only: boolean, bufferBytes: number, onBatch: (batch: Buffer) => void): object;
  send(socket: object, batch: Buffer, length: number): void;
  close(socket: object): void;
}

const ADDRESS_BYTES = 28;
const HEAD_BYTES = ADDRESS_BYTES + 4;
const OUTGOING_BYTES = 64 << 10;

const recordSize = (length: number): number => HEAD_BYTES + ((length + 3) & ~3);

/** Gives `undefined` where the addon was not built, does not load, or is turned off by HDL_NATIVE_UDP=no. */
export function loadUdpAddon(): Addon | undefined {
  if (/^[nf0]/i.test(process.env.HDL_NATIVE_UDP ?? '') || endianness() !== 'LE') return undefined;
  try {
    return createRequire(import.meta.url)(`./udp-batch-${process.platform}-${process.arch}.node`);
  } catch {
    return undefined;
  }
}

export class BatchedSocket implements DatagramSocket {
  private readonly addon: Addon;
  private readonly receiver: Receiver;
  private readonly family: number;
  private readonly outgoing = Buffer.alloc(OUTGOING_BYTES);
  private outgoingLength = 0;
  private receiving = false;
  private socket: object | undefined;
  /** Formatting an address costs as much as a resolution, and most batches come from few senders. */
  private readonly addressTexts = new Map<number | string, string>();

  constructor(addon: Addon, { host, port, family, ipv6Only }: Binding, bufferBytes: number, receiver: Receiver) {
    this.addon = addon;
    this.receiver = receiver;
    this.family = family;
    this.socket = addon.open(host, port, ipv6Only, bufferBytes, (batch) => this.receive(batch));
  }

  close(): void {
    this.flush();
    if (this.socket) this.addon.close(this.socket);
    this.socket = undefined;
  }

  /** `at` is where the record of the datagram being answered starts in its batch. */
  queue(datagram: Buffer, batch: Buffer, at: number): void {
    if (this.outgoingLength + recordSize(datagram.length) > OUTGOING_BYTES) this.flush();
    const { outgoing, outgoingLength: start } = this;
    for (let n = 0; n < ADDRESS_BYTES; n++) outgoing[start + n] = batch[at + n] as number;
    outgoing.writeUInt32LE(datagram.length, start + ADDRESS_BYTES);
    outgoing.set(datagram, start + HEAD_BYTES);
    this.outgoingLength += recordSize(datagram.length);
    if (!this.receiving) this.flush();
  }

  private receive(batch: Buffer): void {
    this.receiving = true;
    try {
      for (let at = 0; at < batch.length; ) {
        const length = batch.readUInt32LE(at + ADDRESS_BYTES);
        const peer = new BatchPeer(this, batch, at, this.addressAt(batch, at));
        this.receiver(batch.subarray(at + HEAD_BYTES, at + HEAD_BYTES + length), peer);
        at += recordSize(length);
      }
    } finally {
      this.receiving = false;
      this.flush();
    }
  }

  private flush(): void {
    if (this.socket && this.outgoingLength > 0) this.addon.send(this.socket, this.outgoing, this.outgoingLength);
    this.outgoingLength = 0;
  }

  private addressAt(batch: Buffer, at: number): string {
    const key = this.family === 4 ? batch.readInt32BE(at + 4) : batch.toString('latin1', at + 8, at + 24);
    let text = this.addressTexts.get(key);
    if (text === undefined) {
      text =
        this.family === 4
          ? batch.subarray(at + 4, at + 8).join('.')
          : plainAddress(formatIPv6(batch.subarray(at + 8, at + 24)));
      if (this.addressTexts.size >= 4096) this.addressTexts.clear();
      this.addressTexts.set(key, text);
    }
    return text;
  }
}

class BatchPeer implements Peer {
  readonly address: string;
  private readonly socket: BatchedSocket;
  private readonly batch: Buffer;
  private readonly at: number;

  constructor(socket: BatchedSocket, batch: Buffer, at: number, address: string) {
    this.socket = socket;
    this.batch = batch;
    this.at = at;
    this.address = address;
  }

  get port(): number {
    return this.batch.readUInt16BE(this.at + 2);
  }

  send(datagram: Buffer): void {
    this.socket.queue(datagram, this.batch, this.at);
  }
}
