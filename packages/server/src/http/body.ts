import type { IncomingMessage } from 'node:http';
import { ResponseCode } from '@hdl/core';
import { CHUNK_OVERHEAD_BYTES } from '../wire/wire-request.ts';
import { HttpRefusal } from './http-refusal.ts';

/** What all unfinished bodies may hold together, beyond the free part of each. */
const SHARED_BYTES = 32 << 20;
/** So that slow senders of large bodies cannot shut out ordinary writes. */
const FREE_BYTES = 8 << 10;

let sharedBytesInUse = 0;

export function hasBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length'] ?? 0) > 0;
}

/** The type without its parameters, in lower case. */
export function mediaType(request: IncomingMessage): string {
  return (request.headers['content-type']?.split(';', 1)[0] ?? '').trim().toLowerCase();
}

export async function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const tooLarge = (): HttpRefusal => new HttpRefusal(413, `The request body is larger than ${maxBytes} bytes.`);
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge();
  const chunks: Buffer[] = [];
  let size = 0;
  let borrowed = 0;
  await new Promise<void>((resolve, reject) => {
    const fail = (refusal: HttpRefusal): void => {
      request.off('data', take);
      // The connection may stay open, and with it these listeners.
      chunks.length = 0;
      reject(refusal);
    };
    const take = (chunk: Buffer): void => {
      size += chunk.length;
      const wanted = Math.max(0, size + chunks.length * CHUNK_OVERHEAD_BYTES - FREE_BYTES);
      sharedBytesInUse += wanted - borrowed;
      borrowed = wanted;
      if (size > maxBytes) fail(tooLarge());
      else if (borrowed > 0 && sharedBytesInUse > Math.max(SHARED_BYTES, maxBytes)) {
        fail(new HttpRefusal(503, 'The server is receiving too much at once. Try again.', ResponseCode.tooBusy));
      } else chunks.push(chunk);
    };
    const brokeOff = (): void => fail(new HttpRefusal(400, 'The request broke off.'));
    if (request.destroyed) brokeOff();
    else request.on('data', take).on('end', resolve).on('error', brokeOff);
  }).finally(() => {
    sharedBytesInUse -= borrowed;
  });
  return Buffer.concat(chunks);
}
