import { JSON_TYPE } from '../bad-requests.ts';
import { hasBody } from '../body.ts';
import type { ApiResponse, Body } from './answers.ts';
import type { ApiRequest } from './api-request.ts';
import { jsonLayout, linesLayout, sendList } from './lists.ts';

const LINES_TYPE = 'text/plain;charset=utf-8';
const SCRIPT_TYPE = 'application/javascript;charset=utf-8';

export function print(exchange: ApiRequest, { status, headers, body }: ApiResponse): void {
  const { response, callback, pretty } = exchange;
  const jsonType = callback === undefined ? JSON_TYPE : SCRIPT_TYPE;
  if (!body) {
    const mayHaveBody = status !== 204 && status !== 304;
    response.writeHead(status, { ...headers, ...(mayHaveBody && { 'Content-Length': 0 }) }).end();
  } else if (body.kind === 'list') {
    response.writeHead(status, { 'Content-Type': exchange.lines ? LINES_TYPE : jsonType, ...headers });
    const layout = exchange.lines
      ? linesLayout(body.json)
      : jsonLayout(wrapped(jsonText(body, pretty), callback), pretty);
    sendList(exchange, layout, body.items);
  } else {
    const type = body.kind === 'text' ? body.type : jsonType;
    const text = body.kind === 'text' ? body.text : wrapped(jsonText(body, pretty), callback);
    response.writeHead(status, { 'Content-Type': type, 'Content-Length': Buffer.byteLength(text), ...headers });
    sendText(exchange, text);
  }
}

function sendText({ request, response }: ApiRequest, text: string | Buffer): void {
  if (request.complete || !hasBody(request)) return void response.end(text);
  // Closing on a client that is still sending would reset the connection before it has read this.
  response.write(text);
  request.resume().once('end', () => response.end());
}

/** Leaves nothing in a callback's name that could be script. */
export function safeCallback(name: string): string {
  return name.replace(/^\d|[^\w$\p{L}]/gu, '_');
}

function wrapped(json: string, callback: string | undefined): string {
  return callback === undefined ? json : `${callback}(${json});`;
}

function jsonText(body: Exclude<Body, { kind: 'text' }>, pretty: boolean): string {
  if (body.kind !== 'jsonText') return JSON.stringify(body.json, undefined, pretty ? 2 : 0);
  return pretty ? JSON.stringify(JSON.parse(body.text), undefined, 2) : body.text;
}
