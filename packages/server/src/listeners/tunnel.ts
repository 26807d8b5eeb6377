// The binary protocol in the body of an HTTP POST.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Envelope, MessageSplitter, messageOf, refuse } from '@hdl/core';
import type { ServerContext } from '../context.ts';
import type { ListenerConfig } from '../directory/types.ts';
import type { Answer, Origin } from './exchange.ts';
import { writeParts } from './streams.ts';

const MEDIA_TYPE = 'application/x-hdl-message';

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
  const origin = { listener, address };
  const input = new MessageSplitter();
  let isFirst = true;

  const reply = (answer: Answer | Promise<Answer>): void => {
    request.off('data', receive).off('end', endEarly);
    Promise.resolve(answer)
      .then((ready) => send(ready, request, response))
      .catch((error) => {
        context.logs.errors.warn(`A stream to ${address} broke off: ${messageOf(error)}`);
        response.destroy();
      });
  };
  const receive = (chunk: Buffer): void => {
    // Some clients put a stray line end before the message.
    input.push(isFirst && (chunk[0] === 0x0a || chunk[0] === 0x0d) ? chunk.subarray(1) : chunk);
    isFirst = false;
    try {
      const bytes = input.next();
      if (!bytes) return;
      const exchange = context.wire.open(bytes, origin);
      reply(Buffer.isBuffer(exchange) ? exchange : context.wire.answer(exchange));
    } catch (error) {
      response.shouldKeepAlive = false;
      reply(refuseInput(context, origin, input.peek(), messageOf(error)));
    }
  };
  const endEarly = (): void =>
    reply(refuseInput(context, origin, input.peek(), 'The message is shorter than its envelope says.'));
  request.on('data', receive).on('end', endEarly);
}

function refuseInput({ wire }: ServerContext, origin: Origin, envelope: Envelope | undefined, reason: string): Answer {
  return envelope && wire.refuseUnread(origin, envelope, refuse('protocolError', reason));
}

async function send(answer: Answer, request: IncomingMessage, response: ServerResponse): Promise<void> {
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
