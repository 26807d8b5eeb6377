import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import type { Duplex, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createSecureContext, type SecureContext, TLSSocket } from 'node:tls';
import { type ErrorLog, WireWriter } from '@hdl/core';
import { sameKey } from '@hdl/core/node';
import type { ServerKeys } from '@hdl/directory';
import { TLS_VERSION } from '../streams/requests.ts';
import { encodeStream, type Grammar, StreamType } from '../streams/stream.ts';

const MAX_OPEN_STREAMS = 256;

/** Writes streams to pullers, each only as fast as it reads. */
/** Where a replication stream goes: the TCP socket itself, or the rest of an HTTP response. */
export type StreamChannel =
  | { readonly transport: 'tcp'; readonly output: Duplex }
  | { readonly transport: 'http' | 'https'; readonly output: Writable };

/** A success message with this body, then raw bytes on the same connection. `send` ends the channel. */
export interface Streaming {
  readonly kind: 'streaming';
  readonly body: Buffer;
  send(channel: StreamChannel): Promise<void>;
}

export class Sender {
  private readonly keys: ServerKeys;
  private readonly errors: ErrorLog;
  private readonly timeoutMs: number;
  private readonly open = new Set<Writable>();
  private secureContext: Promise<SecureContext> | undefined;
  private hasWarnedOfSigning = false;

  constructor(keys: ServerKeys, errors: ErrorLog, timeoutMs: number) {
    this.keys = keys;
    this.errors = errors;
    this.timeoutMs = timeoutMs;
  }

  get isBusy(): boolean {
    return this.open.size >= MAX_OPEN_STREAMS;
  }

  /** Never throws: a stream that fails is cut off, and the puller sees that it has no end. */
  async send<R>(
    channel: StreamChannel,
    version: number,
    grammar: Grammar<R>,
    records: AsyncIterable<R[]>,
  ): Promise<void> {
    if (channel.output.destroyed) return;
    const watchdog = this.watch(channel.output);
    try {
      const type = this.typeFor(channel.transport, version);
      const output = await this.begin(channel, type);
      const signingKey = type === StreamType.signed ? this.keys.privateKey : undefined;
      await pipeline(encodeStream(grammar, this.paced(records, watchdog), signingKey), output);
    } catch {
      channel.output.destroy();
    }
  }

  closeAll(): void {
    for (const output of this.open) output.destroy();
  }

  private watch(output: Writable): NodeJS.Timeout | undefined {
    const giveUp = (): void => {
      this.errors.warn(`A puller read nothing for ${this.timeoutMs / 1000} s, and its stream was closed.`);
      output.destroy();
    };
    const watchdog = this.timeoutMs > 0 ? setTimeout(giveUp, this.timeoutMs).unref() : undefined;
    this.open.add(output);
    output.once('close', () => {
      clearTimeout(watchdog);
      this.open.delete(output);
    });
    return watchdog;
  }

  private async *paced<R>(records: AsyncIterable<R[]>, watchdog: NodeJS.Timeout | undefined): AsyncGenerator<R[]> {
    const batches = records[Symbol.asyncIterator]();
    const report = (error: unknown): never => {
      this.errors.error('A replication stream was broken off.', error);
      throw error;
    };
    try {
      for (let next = await batches.next().catch(report); !next.done; next = await batches.next().catch(report)) {
        watchdog?.refresh();
        yield next.value;
        // A puller that keeps up never makes us wait, and resolutions must still get their turn.
        await nextTurn();
      }
    } finally {
      await batches.return?.();
    }
  }

  private typeFor(transport: StreamChannel['transport'], version: number): number {
    const { privateKey, tls } = this.keys;
    if (transport === 'https') {
      return sameKey(new X509Certificate(tls.cert).publicKey, privateKey) ? StreamType.plain : StreamType.signed;
    }
    if (transport === 'tcp' && version >= TLS_VERSION && privateKey.asymmetricKeyType === 'rsa') return StreamType.tls;
    if (!this.hasWarnedOfSigning) {
      this.errors.warn(
        'A puller gets a signed stream without encryption: secret keys in it can be read on the network.',
      );
    }
    this.hasWarnedOfSigning = true;
    return StreamType.signed;
  }

  private async begin(channel: StreamChannel, type: number): Promise<Writable> {
    const announcement = new WireWriter(4).uint32(type).finish();
    if (channel.transport === 'tcp' && type === StreamType.tls) return this.startTls(channel.output, announcement);
    channel.output.write(announcement);
    // Unless the socket is read, its end is never noticed.
    return channel.transport === 'tcp' ? channel.output.resume() : channel.output;
  }

  private async startTls(socket: Duplex, announcement: Buffer): Promise<Writable> {
    this.secureContext ??= this.makeSecureContext();
    const secureContext = await this.secureContext;
    socket.write(announcement);
    const secure = new TLSSocket(socket, { isServer: true, secureContext });
    secure.on('error', () => socket.destroy()).once('end', () => secure.end());
    const closed = once(secure, 'close').then(() => Promise.reject(new Error('The puller has gone.')));
    await Promise.race([once(secure.resume(), 'secure'), closed]);
    return secure;
  }

  /** A puller knows the source by the key in its site record, which the HTTPS certificate need not have. */
  private async makeSecureContext(): Promise<SecureContext> {
    const { privateKey } = this.keys;
    const { selfSignedCertificate } = await import('@hdl/core/node/certificates');
    const key = privateKey.export({ format: 'pem', type: 'pkcs8' });
    return createSecureContext({ key, cert: await selfSignedCertificate(privateKey) });
  }
}
