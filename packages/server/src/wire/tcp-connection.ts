import type { Socket } from 'node:net';
import { type Envelope, type MaybePromise, MessageSplitter, messageOf, refuse } from '@hdl/core';
import type { ServerContext } from '../context.ts';
import { Pipeline } from './pipeline.ts';
import { CHUNK_OVERHEAD_BYTES, type Origin, type WireResponse, writeParts } from './wire-request.ts';

// Beyond these the connection is not read until replies have gone out.
const MAX_UNANSWERED = 512;
const MAX_UNANSWERED_BYTES = 2 << 20;
const MAX_UNSENT_BYTES = 256 << 10;
/** Requests taken from one connection before the others get their turn. */
const REQUESTS_PER_TURN = 256;

interface Slot {
  answer: MaybePromise<WireResponse>;
  /** Of the request, and of the reply while it waits for earlier ones. */
  bytes: number;
}

const sizeOf = (answer: MaybePromise<WireResponse>): number => (Buffer.isBuffer(answer) ? answer.length : 0);

/** One request and a close, or with the keep-alive flag any number of requests, answered in order. */
export class TcpConnection {
  lastActiveAt = Date.now();
  /** When the first byte of the request now arriving came. */
  partialSince: number | undefined;
  readonly origin: Origin;
  private readonly context: ServerContext;
  private readonly socket: Socket;
  private readonly onReceived: (chunk: Buffer) => void;
  private readonly input = new MessageSplitter();
  private readonly slots: Slot[] = [];
  private pipeline: Pipeline | undefined;
  private unansweredBytes = 0;
  private chunksHeld = 0;
  private takesMore = true;
  private inputEnded = false;
  private starting = false;
  private state: 'open' | 'listing' | 'streaming' = 'open';

  constructor(context: ServerContext, socket: Socket, origin: Origin, onReceived: (chunk: Buffer) => void) {
    this.onReceived = onReceived;
    this.context = context;
    this.socket = socket;
    this.origin = origin;
    socket.on('data', this.receive).on('drain', this.advance).on('end', this.endInput);
  }

  get bytesHeld(): number {
    const received = this.input.bytesHeld + this.chunksHeld * CHUNK_OVERHEAD_BYTES;
    return received + this.unansweredBytes + (this.state === 'streaming' ? 0 : this.socket.writableLength);
  }

  /** Whether it waits for the server, not for the client. Replication streams keep their own time limits. */
  get isBeingServed(): boolean {
    if (this.state === 'listing') return this.socket.writableLength === 0;
    return this.state === 'streaming' || this.starting || this.slots[0]?.answer instanceof Promise;
  }

  /** Answers what has been taken, then closes. */
  finish(): void {
    this.takesMore = false;
    if (this.state === 'streaming') this.destroy();
    else this.advance();
  }

  destroy(): void {
    this.socket.destroy();
  }

  private readonly receive = (chunk: Buffer): void => {
    if (!this.takesMore) return;
    this.input.push(chunk);
    this.chunksHeld++;
    this.advance();
    this.onReceived(chunk);
  };

  private readonly endInput = (): void => {
    this.inputEnded = true;
    this.advance();
  };

  private readonly advance = (): void => {
    const { socket } = this;
    this.lastActiveAt = Date.now();
    if (socket.destroyed || this.state !== 'open') return;
    socket.cork();
    this.sendReady();
    let taken = 0;
    while (this.hasRoom() && this.takeRequest()) {
      this.sendReady();
      if (++taken === REQUESTS_PER_TURN) this.pauseUntil(new Promise((resume) => setImmediate(resume)));
    }
    socket.uncork();
    if (this.state !== 'open') return;
    if (!this.takesMore && !this.starting && this.slots.length === 0) this.closeWhenSent();
    else if (this.hasRoom() || !this.takesMore) socket.resume();
    else socket.pause();
  };

  /** The system sends what it has been given before it closes, so an orderly end would only cost a call and a turn. */
  private closeWhenSent(): void {
    if (this.socket.writableLength === 0) this.destroy();
    else this.socket.destroySoon();
  }

  private hasRoom(): boolean {
    const withinBounds = this.slots.length < MAX_UNANSWERED && this.unansweredBytes < MAX_UNANSWERED_BYTES;
    return (
      this.takesMore &&
      !this.starting &&
      this.state === 'open' &&
      withinBounds &&
      this.socket.writableLength < MAX_UNSENT_BYTES
    );
  }

  private pauseUntil(event: Promise<unknown>): void {
    this.starting = true;
    void event.then(() => {
      this.starting = false;
      this.advance();
    });
  }

  private takeRequest(): boolean {
    const { wire } = this.context;
    let bytes: Buffer | undefined;
    try {
      bytes = this.input.next();
    } catch (error) {
      this.takesMore = false;
      this.enqueue(
        wire.refuseUnread(this.origin, this.input.peek() as Envelope, refuse('protocolError', messageOf(error))),
        0,
      );
      return true;
    }
    if (!bytes) {
      this.partialSince = this.input.bytesHeld > 0 ? (this.partialSince ?? Date.now()) : undefined;
      this.takesMore = !this.inputEnded;
      return false;
    }

    this.partialSince = undefined;
    this.chunksHeld = 0;
    const { length } = bytes;
    const exchange = wire.open(bytes, this.origin);
    this.takesMore = !Buffer.isBuffer(exchange) && exchange.keepAlive;
    if (Buffer.isBuffer(exchange)) this.enqueue(exchange, 0);
    else if (!this.takesMore && !this.pipeline) this.enqueue(wire.answer(exchange), length);
    else {
      this.pipeline ??= new Pipeline(this.context);
      const started = this.pipeline.start(exchange);
      if (started instanceof Promise) this.pauseUntil(started.then(({ answer }) => this.enqueue(answer, length)));
      else this.enqueue(started.answer, length);
    }
    return true;
  }

  private enqueue(answer: MaybePromise<WireResponse>, requestBytes: number): void {
    const slot = { answer, bytes: requestBytes + sizeOf(answer) };
    this.slots.push(slot);
    this.unansweredBytes += slot.bytes;
    if (!(answer instanceof Promise)) return;
    void answer.then((late) => {
      slot.answer = late;
      slot.bytes += sizeOf(late);
      this.unansweredBytes += sizeOf(late);
      // The writes of one commit settle together, and so their replies leave together.
      if (this.slots[0] === slot) process.nextTick(this.advance);
    });
  }

  private sendReady(): void {
    for (let slot = this.slots[0]; slot && this.state === 'open'; slot = this.slots[0]) {
      const { answer } = slot;
      if (answer instanceof Promise) return;
      this.slots.shift();
      this.unansweredBytes -= slot.bytes;
      if (Buffer.isBuffer(answer)) this.socket.write(answer);
      else if (answer) this.sendLong(answer).catch((error) => this.breakOff(error));
    }
  }

  private async sendLong(answer: Exclude<WireResponse, Buffer | undefined>): Promise<void> {
    const { socket } = this;
    if ('parts' in answer) {
      this.state = 'listing';
      await writeParts(answer.parts, socket);
      this.state = 'open';
      this.advance();
      return;
    }
    this.state = 'streaming';
    socket.off('data', this.receive).off('drain', this.advance).off('end', this.endInput).write(answer.first);
    // Lets `advance` uncork the socket before it is handed over.
    await Promise.resolve();
    await answer.stream.send({ transport: 'tcp', output: socket });
    socket.destroySoon();
  }

  private breakOff(error: unknown): void {
    this.context.logs.errors.warn(`A stream to ${this.origin.address} broke off: ${messageOf(error)}`);
    this.destroy();
  }
}
