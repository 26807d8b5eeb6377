// The binary protocol in the body of an HTTP POST.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { MAX_MESSAGE_BYTES, MalformedError, type MaybePromise, MessageSplitter, messageOf, refuse } from '@hdl/core';
import type { ListenerConfig } from '@hdl/directory';
import type { ServerContext } from '../context.ts';
import { sendRefusal } from '../http/bad-requests.ts';
import { readBody } from '../http/body.ts';
import { HttpRefusal } from '../http/http-refusal.ts';
import { type Origin, type WireResponse, writeParts } from './wire-request.ts';

const MEDIA_TYPE = 'application/x-hdl-message';
/** A message somewhat over the limit is still read, to be refused in the protocol's own terms. */
const MAX_BODY_BYTES = 4 * MAX_MESSAGE_BYTES;

export function isTunnelRequest({ method, headers }: IncomingMessage): boolean {
  return method === 'POST' && headers['content-type']?.toLowerCase().startsWith(MEDIA_TYPE) === true;
}

export function serveTunnel(
  context: ServerContext,
  listener: ListenerConfig,
  request: IncomingMessage,
  response: ServerResponse,
  address: string,
): void {
  readBody(request, MAX_BODY_BYTES)
    .then((body) => answerTo(body, context, { listener, address }))
    .then((answer) => send(answer, request, response))
    .catch((error) => {
      if (error instanceof HttpRefusal) return sendRefusal(response.setHeader('Connection', 'close'), error);
      context.logs.errors.warn(`A stream to ${address} broke off: ${messageOf(error)}`);
      response.destroy();
    });
}

function answerTo(body: Buffer, { wire }: ServerContext, origin: Origin): MaybePromise<WireResponse> {
  const input = new MessageSplitter();
  // Some clients put a stray line end before the message.
  input.push(body[0] === 0x0a || body[0] === 0x0d ? body.subarray(1) : body);
  const envelope = input.peek();
  let bytes: Buffer | undefined;
  try {
    bytes = input.next();
    if (!bytes) throw new MalformedError('The message is shorter than its envelope says.');
  } catch (error) {
    return envelope && wire.refuseUnread(origin, envelope, refuse('protocolError', messageOf(error)));
  }
  const exchange = wire.open(bytes, origin);
  return Buffer.isBuffer(exchange) ? exchange : wire.answer(exchange);
}

async function send(answer: WireResponse, request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (answer === undefined) {
    response.writeHead(400, { 'Content-Type': 'text/plain' }).end('The body is not a Handle message.\n');
    return;
  }
  if (Buffer.isBuffer(answer)) {
    response.writeHead(200, { 'Content-Type': MEDIA_TYPE, 'Content-Length': answer.length }).end(answer);
    return;
  }
  // Real clients read raw bytes after the headers, so a body of unknown length is not chunked: a close ends it.
  response.useChunkedEncodingByDefault = false;
  response.writeHead(200, { 'Content-Type': MEDIA_TYPE, Connection: 'close' });
  if ('parts' in answer) {
    await writeParts(answer.parts, response);
    response.end();
  } else {
    response.write(answer.first);
    await answer.stream.send({ transport: 'encrypted' in request.socket ? 'https' : 'http', output: response });
  }
}
