import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { connect, isIP, type Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { connect as connectTls, type TLSSocket } from 'node:tls';
import { decodeEnvelope, ENVELOPE_BYTES, MAX_MESSAGE_BYTES } from '@hdl/core';
import { sameKey } from '@hdl/core/node';
import { badReply } from '../errors.ts';
import { type Endpoint, hostAndPort, serverKeyOf } from './endpoint.ts';
import { type Link, type LinkOptions, linkError, silence } from './link.ts';

const TUNNEL_TYPE = 'application/x-hdl-message';

export async function openStreamLink(endpoint: Endpoint, { timeoutMs, signal }: LinkOptions): Promise<Link> {
  const { protocol, address: host, port, domain } = endpoint;
  const servername = domain && !isIP(domain) ? domain : undefined;
  // The certificate is checked against the site record below, not against an authority.
  const secure = protocol === 'HTTPS' ? connectTls({ host, port, servername, rejectUnauthorized: false }) : undefined;
  const socket = secure ?? connect({ host, port });
  const giveUp = (): void => void socket.destroy(silence(timeoutMs));
  try {
    socket.setNoDelay().setTimeout(timeoutMs, giveUp);
    await once(socket, secure ? 'secureConnect' : 'connect', { signal });
    if (secure) checkCertificate(secure, endpoint);
    socket.off('timeout', giveUp);
    return protocol === 'TCP' ? new TcpLink(socket, timeoutMs) : new TunnelLink(socket, timeoutMs, endpoint);
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

function checkCertificate(socket: TLSSocket, endpoint: Endpoint): void {
  const expected = serverKeyOf(endpoint);
  // TLS has no DSA any more, so such a server cannot show its own key.
  if (expected.asymmetricKeyType === 'dsa') return;
  const shown = socket.getPeerX509Certificate()?.publicKey;
  if (shown?.asymmetricKeyType !== 'rsa' || !sameKey(shown, expected)) {
    throw badReply('its certificate does not hold the key in the site record');
  }
}

/** Reads only what has been asked for, so a slow consumer slows the server, and a raw stream can follow a reply. */
abstract class StreamLink implements Link {
  isOpen = true;
  protected readonly socket: Socket;
  private readonly timeoutMs: number;
  private readonly waiters: { resolve(message: Buffer): void; reject(error: unknown): void }[] = [];
  private source: Readable | undefined;
  private envelope: Buffer | null = null;
  private failure: unknown;

  constructor(socket: Socket, timeoutMs: number) {
    this.socket = socket.unref().on('error', this.fail).on('timeout', this.timeOut);
    this.timeoutMs = timeoutMs;
  }

  abstract send(message: Buffer, handle: string): void;

  receive(): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      if (!this.isOpen) return reject(this.failure);
      if (this.waiters.push({ resolve, reject }) > 1) return;
      this.socket.ref().setTimeout(this.timeoutMs);
      this.deliver();
    });
  }

  takeStream(): Readable {
    if (!this.source || !this.isOpen) throw this.failure;
    this.isOpen = false;
    this.socket.off('timeout', this.timeOut).setTimeout(0).ref();
    const source = this.source.off('readable', this.deliver).off('end', this.hangUp);
    return source.once('close', () => this.socket.destroy());
  }

  close(reason: unknown = linkError('the connection is closed')): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.failure = reason;
    this.socket.destroy();
    for (const waiter of this.waiters.splice(0)) waiter.reject(reason);
  }

  protected readFrom(source: Readable): void {
    this.source = source.on('readable', this.deliver).on('end', this.hangUp).on('error', this.fail);
  }

  protected readonly fail = (error: unknown): void => this.close(linkError(error));

  private readonly hangUp = (): void => this.fail('the server closed the connection');

  private readonly timeOut = (): void => {
    if (this.waiters.length > 0) this.close(silence(this.timeoutMs));
  };

  private readonly deliver = (): void => {
    while (this.waiters.length > 0) {
      const message = this.nextMessage();
      if (!message) return;
      this.waiters.shift()?.resolve(message);
    }
    // An idle connection must not keep the process alive, but must notice that the server has closed it.
    this.socket.unref();
    this.source?.read(0);
  };

  private nextMessage(): Buffer | undefined {
    this.envelope ??= this.source?.read(ENVELOPE_BYTES) ?? null;
    if (!this.envelope || this.envelope.length < ENVELOPE_BYTES) return undefined;
    const { length } = decodeEnvelope(this.envelope);
    if (length === 0 || length > MAX_MESSAGE_BYTES) {
      this.close(badReply(`it does not answer with a Handle message of at most ${MAX_MESSAGE_BYTES} bytes`));
      return undefined;
    }
    const rest: Buffer | null = this.source?.read(length);
    if (rest?.length !== length) return undefined;
    const message = Buffer.concat([this.envelope, rest]);
    this.envelope = null;
    return message;
  }
}

class TcpLink extends StreamLink {
  constructor(socket: Socket, timeoutMs: number) {
    super(socket, timeoutMs);
    this.readFrom(socket);
  }

  /** The messages of one turn leave in one system call. */
  send(message: Buffer): void {
    if (!this.socket.writableCorked) {
      this.socket.cork();
      process.nextTick(() => this.socket.uncork());
    }
    this.socket.write(message);
  }
}

class TunnelLink extends StreamLink {
  private readonly endpoint: Endpoint;

  constructor(socket: Socket, timeoutMs: number, endpoint: Endpoint) {
    super(socket, timeoutMs);
    this.endpoint = endpoint;
  }

  send(message: Buffer, handle: string): void {
    const { address, port, domain, path = '' } = this.endpoint;
    const folders = path.split('/').filter(Boolean);
    const outgoing = httpRequest({
      createConnection: () => this.socket,
      method: 'POST',
      path: `/${[...folders, handle].map((part) => encodeURIComponent(part.toWellFormed())).join('/')}`,
      headers: {
        host: encodeURI(domain?.toWellFormed() ?? '') || hostAndPort({ address, port }),
        accept: TUNNEL_TYPE,
        'content-type': TUNNEL_TYPE,
      },
    });
    outgoing.on('error', this.fail).on('response', (response) => {
      if (response.statusCode === 200) this.readFrom(response);
      else this.close(badReply(`it answers with HTTP status ${response.statusCode}`));
    });
    outgoing.end(message);
  }
}
