import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { codeOf } from '@hdl/core';
import { JSON_TYPE } from '../bad-requests.ts';
import { hasBody } from '../body.ts';
import type { Answer, Body } from './answers.ts';
import type { Exchange } from './exchange.ts';

const SCRIPT_TYPE = 'application/javascript;charset=utf-8';

type ListBody = Extract<Body, { kind: 'list' }>;

export function print(exchange: Exchange, { status, headers, body }: Answer): void {
  const { response, callback, pretty } = exchange;
  const jsonType = callback === undefined ? JSON_TYPE : SCRIPT_TYPE;
  if (!body) {
    const mayHaveBody = status !== 204 && status !== 304;
    response.writeHead(status, { ...headers, ...(mayHaveBody && { 'Content-Length': 0 }) }).end();
  } else if (body.kind === 'list') {
    response.writeHead(status, { 'Content-Type': jsonType, ...headers });
    sendList(exchange, body);
  } else {
    const type = body.kind === 'text' ? body.type : jsonType;
    const text = body.kind === 'text' ? body.text : wrapped(jsonText(body, pretty), callback);
    response.writeHead(status, { 'Content-Type': type, 'Content-Length': Buffer.byteLength(text), ...headers });
    sendText(exchange, text);
  }
}

function sendText({ request, response }: Exchange, text: string | Buffer): void {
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

function sendList(exchange: Exchange, body: ListBody): void {
  if (exchange.request.method === 'HEAD') return void exchange.response.end();
  // A failure cuts the connection, so the client cannot take part of the list for all of it.
  pipeline(Readable.from(listText(exchange, body), { highWaterMark: 1 }), exchange.response).catch((error) => {
    if (codeOf(error) !== 'ERR_STREAM_PREMATURE_CLOSE') exchange.context.logs.errors.error('A list broke off', error);
  });
}

/** The items of an object are pairs of name and value. */
async function* listText({ response, pretty, callback }: Exchange, body: ListBody): AsyncGenerator<string> {
  const frame = wrapped(jsonText(body, pretty), callback);
  const middle = Math.max(frame.lastIndexOf('[]'), frame.lastIndexOf('{}')) + 1;
  const indent = pretty ? `\n${/^ */.exec(frame.slice(frame.lastIndexOf('\n', middle) + 1))}` : '';
  const text = (json: unknown): string => JSON.stringify(json, undefined, pretty ? 2 : 0);
  const entryText =
    frame[middle] === ']' ? text : (pair: unknown) => (pair as unknown[]).map(text).join(pretty ? ': ' : ':');
  const itemText = pretty ? (item: unknown) => `\n${entryText(item)}`.replaceAll('\n', `${indent}  `) : entryText;
  let separator = '';
  yield frame.slice(0, middle);
  for await (const items of body.items) {
    if (response.destroyed) return;
    if (items.length === 0) continue;
    yield separator + items.map((item) => itemText(item)).join(',');
    separator = ',';
  }
  yield (separator && indent) + frame.slice(middle);
}
