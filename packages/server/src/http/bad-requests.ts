import { type ServerResponse, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { codeOf } from '@hdl/core';
import { HttpRefusal } from './http-refusal.ts';
import { MAX_TARGET_BYTES } from './target.ts';

export const JSON_TYPE = 'application/json;charset=utf-8';

export const TARGET_TOO_LONG = new HttpRefusal(414, `The path and query are longer than ${MAX_TARGET_BYTES} bytes.`);
export const UNKNOWN_METHOD = new HttpRefusal(501, 'This server does not know that method.');

/** Node keeps the reply that is under way on its socket. */
type ServedSocket = Duplex & { readonly _httpMessage?: ServerResponse };

export function sendRefusal(response: ServerResponse, refusal: HttpRefusal): void {
  const body = refusalJson(refusal);
  response.writeHead(refusal.status, { 'Content-Type': JSON_TYPE, 'Content-Length': body.length }).end(body);
}

function refusalJson({ responseCode, message }: HttpRefusal): string {
  return JSON.stringify({ responseCode, message });
}

/** For what Node's parser rejects. There is no response object then, so the answer is written by hand. */
export function answerUnreadable(error: Error & { rawPacket?: Buffer }, socket: ServedSocket): void {
  const refusal = refusalFor(codeOf(error), error.rawPacket?.toString('latin1', 0, MAX_TARGET_BYTES) ?? '');
  if (!refusal || !socket.writable || socket._httpMessage?.headersSent) return void socket.destroy();
  const body = refusalJson(refusal);
  const head = [`HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}`, 'Connection: close'];
  const text = [...head, `Content-Type: ${JSON_TYPE}`, `Content-Length: ${body.length}`, '', body].join('\r\n');
  socket.end(text, () => socket.destroy());
}

function refusalFor(code: string | undefined, start: string): HttpRefusal | undefined {
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') return new HttpRefusal(408, 'The request took too long to arrive.');
  if (code === 'HPE_HEADER_OVERFLOW') {
    return start.includes('\n') ? new HttpRefusal(431, 'The headers are too large.') : TARGET_TOO_LONG;
  }
  if (code === 'HPE_INVALID_METHOD' && /^[A-Z-]+ \//.test(start)) return UNKNOWN_METHOD;
  return code?.startsWith('HPE_') ? new HttpRefusal(400, 'This is not a valid HTTP request.') : undefined;
}
