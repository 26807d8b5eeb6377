import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { decodeEnvelope, ENVELOPE_BYTES, Reassembly, splitIntoDatagrams } from '@hdl/core';
import type { Endpoint } from './endpoint.ts';
import { type Link, type LinkOptions, linkError, silence } from './link.ts';

const WAITS_MS = [500, 1000, 1500];
const total = (waits: readonly number[]): number => waits.reduce((sum, wait) => sum + wait);

/** The socket is connected, so the system drops datagrams from any other address or port, and reports a closed port. */
export async function openUdpLink(endpoint: Endpoint, { repeatable, timeoutMs, signal }: LinkOptions): Promise<Link> {
  const { address, family } = await lookup(endpoint.address);
  const socket = createSocket(family === 6 ? 'udp6' : 'udp4');
  const link = new UdpLink(socket, repeatable ? WAITS_MS : [Math.min(timeoutMs, total(WAITS_MS))]);
  try {
    socket.connect(endpoint.port, address);
    await once(socket, 'connect', { signal });
    return link;
  } catch (error) {
    link.close();
    throw error;
  }
}

/** Carries one request and its reply. */
class UdpLink implements Link {
  isOpen = true;
  private readonly socket: Socket;
  /** One for each time that the request is sent. */
  private readonly waits: readonly number[];
  private requestId: number | undefined;
  private reassembly: Reassembly | undefined;
  private timer: NodeJS.Timeout | undefined;
  private waiter: { resolve(message: Buffer): void; reject(error: unknown): void } | undefined;

  constructor(socket: Socket, waits: readonly number[]) {
    this.socket = socket.unref();
    this.waits = waits;
    socket.on('error', (error) => this.close(linkError(error)));
    socket.on('message', (datagram) => this.collect(datagram));
  }

  send(message: Buffer): void {
    this.requestId = decodeEnvelope(message).requestId;
    if (this.isOpen) this.transmit(splitIntoDatagrams(message), this.waits);
  }

  receive(): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      if (this.isOpen) this.waiter = { resolve, reject };
      else reject(linkError('the socket is closed'));
    });
  }

  takeStream(): Readable {
    throw new TypeError('UDP carries no streams.');
  }

  close(reason: unknown = linkError('the socket is closed')): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    clearTimeout(this.timer);
    this.socket.close();
    this.waiter?.reject(reason);
  }

  private transmit(datagrams: readonly Buffer[], [wait, ...laterWaits]: readonly number[]): void {
    for (const datagram of datagrams) this.socket.send(datagram);
    this.timer = setTimeout(() => {
      if (laterWaits.length > 0) this.transmit(datagrams, laterWaits);
      else this.close(silence(total(this.waits)));
    }, wait);
  }

  /** Goes by the length alone: servers before 9.3 do not mark their fragments. */
  private collect(datagram: Buffer): void {
    if (datagram.length < ENVELOPE_BYTES) return;
    const envelope = decodeEnvelope(datagram);
    if (envelope.requestId !== this.requestId) return;
    try {
      this.reassembly ??= new Reassembly(envelope);
      const whole = datagram.length === ENVELOPE_BYTES + envelope.length ? datagram : this.reassembly.add(datagram);
      if (!whole) return;
      this.waiter?.resolve(whole);
      this.close();
    } catch (error) {
      this.close(error);
    }
  }
}
