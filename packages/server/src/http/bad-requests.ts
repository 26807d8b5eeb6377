import { isAscii } from 'node:buffer';
import { type ServerResponse, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { codeOf } from '@hdl/core';
import { HttpRefusal } from './http-refusal.ts';
import { MAX_TARGET_BYTES } from './target.ts';

export const JSON_TYPE = 'application/json;charset=utf-8';

export const TARGET_TOO_LONG = new HttpRefusal(414, `The path and query are longer than ${MAX_TARGET_BYTES} bytes.`);
export const UNKNOWN_METHOD = new HttpRefusal(501, 'This server does not know that method.');
const UNESCAPED_TARGET = new HttpRefusal(307, 'Percent-encode the path and the query.');
/** As a Location, a target that starts with two slashes would lead to another host. */
const LOCAL_REQUEST_LINE = /^[A-Z]+ \/(?![/\\])[!-~\x80-\xff]+ HTTP\/1\.\d\r$/;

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
  const firstLine = error.rawPacket?.toString('latin1').split('\n', 1)[0] ?? '';
  const refusal = refusalFor(codeOf(error), firstLine);
  if (!refusal || !socket.writable || socket._httpMessage?.headersSent) return void socket.destroy();
  const body = refusalJson(refusal);
  const head = [`HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}`, 'Connection: close'];
  if (refusal === UNESCAPED_TARGET) head.push(`Location: ${escapeHighBytes(firstLine).split(' ')[1]}`);
  const text = [...head, `Content-Type: ${JSON_TYPE}`, `Content-Length: ${body.length}`, '', body].join('\r\n');
  socket.end(text, () => socket.destroy());
}

/** Node's parser rejects unescaped UTF-8 in a target, which people do send. A connection's first request is mended. */
export function withEscapedTarget(head: Buffer): Buffer {
  const lineEnd = head.includes('\n') ? head.indexOf('\n') : head.length;
  if (isAscii(head.subarray(0, lineEnd))) return head;
  return Buffer.concat([Buffer.from(escapeHighBytes(head.toString('latin1', 0, lineEnd))), head.subarray(lineEnd)]);
}

function escapeHighBytes(line: string): string {
  return line.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** `firstLine` is that of the packet in which the fault showed, which need not be the request's first packet. */
function refusalFor(code: string | undefined, firstLine: string): HttpRefusal | undefined {
  const isRequestLine = /^[A-Z-]+ \//.test(firstLine);
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT') return new HttpRefusal(408, 'The request took too long to arrive.');
  if (code === 'HPE_HEADER_OVERFLOW') {
    const inTarget = isRequestLine ? firstLine.length > MAX_TARGET_BYTES : /( HTTP\/1\.\d\r|[^\r])$/.test(firstLine);
    return inTarget ? TARGET_TOO_LONG : new HttpRefusal(431, 'The headers are too large.');
  }
  if (code === 'HPE_INVALID_METHOD' && isRequestLine) return UNKNOWN_METHOD;
  if (code === 'HPE_INVALID_URL' && LOCAL_REQUEST_LINE.test(firstLine) && /[\x80-\xff]/.test(firstLine))
    return UNESCAPED_TARGET;
  return code?.startsWith('HPE_') ? new HttpRefusal(400, 'This is not a valid HTTP request.') : undefined;
}
