// From the bytes after a success message to the bytes of the stream itself.
import type { KeyObject } from 'node:crypto';
import { once } from 'node:events';
import { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { connect as connectTls } from 'node:tls';
import { badReply, type ReplyStream, serverKeyOf, silence } from '@hdl/client';
import { HdlError } from '@hdl/core';
import { sameKey } from '@hdl/core/node';
import { StreamType } from '../streams/stream.ts';

export interface Unwrapped {
  readonly chunks: AsyncIterable<Buffer>;
  /** Set if the records carry signatures, which must then be checked. */
  readonly signedBy?: KeyObject;
}

/** No byte comes out that is not either known to be from the server in the site record, or signed. */
export async function unwrap({ stream, endpoint }: ReplyStream, timeoutMs: number): Promise<Unwrapped> {
  const key = serverKeyOf(endpoint);
  const type = await within(timeoutMs, stream, readType(stream));
  if (type === StreamType.signed) return { chunks: chunksOf(stream, timeoutMs), signedBy: key };
  if (type === StreamType.tls && stream instanceof Socket) {
    return { chunks: chunksOf(await startTls(stream, key, timeoutMs), timeoutMs) };
  }
  // The link has compared the HTTPS certificate with the site's key, which it cannot do for DSA.
  if (type === StreamType.plain && endpoint.protocol === 'HTTPS' && key.asymmetricKeyType === 'rsa') {
    return { chunks: chunksOf(stream, timeoutMs) };
  }
  throw badReply(
    `it sends a stream of type ${(type >>> 0).toString(16)}, which cannot be trusted over ${endpoint.protocol}`,
  );
}

function readType(stream: Readable): Promise<number> {
  return new Promise((resolve, reject) => {
    const breakOff = (): void => reject(stream.errored ?? brokenOff());
    const tryReading = (): void => {
      const bytes: Buffer | null = stream.read(4);
      if (bytes?.length !== 4) return;
      stream.off('readable', tryReading).off('close', breakOff).off('end', breakOff);
      resolve(bytes.readInt32BE());
    };
    if (stream.destroyed) breakOff();
    stream.on('readable', tryReading).on('close', breakOff).on('end', breakOff);
    tryReading();
  });
}

async function startTls(socket: Socket, key: KeyObject, timeoutMs: number): Promise<Readable> {
  // The certificate is self-signed: only its key counts.
  const secure = connectTls({ socket, rejectUnauthorized: false });
  socket.once('close', () => secure.destroy(socket.errored ?? undefined));
  const closed = once(secure, 'close').then(() => Promise.reject(brokenOff()));
  await within(timeoutMs, secure, Promise.race([once(secure, 'secureConnect'), closed]));
  const shown = secure.getPeerX509Certificate()?.publicKey;
  if (shown && sameKey(shown, key)) return secure;
  secure.destroy();
  throw badReply('its certificate does not hold the key in the site record');
}

/** Only the source's silence counts against the time limit, not the time that the reader takes. */
async function* chunksOf(stream: Readable, timeoutMs: number): AsyncGenerator<Buffer> {
  const chunks = stream[Symbol.asyncIterator]();
  try {
    for (;;) {
      const { done, value } = await within(timeoutMs, stream, chunks.next());
      if (done) return;
      yield value;
    }
  } finally {
    stream.destroy();
  }
}

async function within<T>(timeoutMs: number, stream: Readable, step: Promise<T>): Promise<T> {
  const timer = timeoutMs > 0 ? setTimeout(() => stream.destroy(silence(timeoutMs)), timeoutMs) : undefined;
  try {
    return await step;
  } finally {
    clearTimeout(timer);
  }
}

function brokenOff(): HdlError {
  return new HdlError('STREAM_BROKEN', 'The stream broke off before its start.');
}
