// Lists are written as the client reads them, so their length costs no memory.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { codeOf } from '@hdl/core';
import type { ApiRequest } from './api-request.ts';

/** A long search that finds nothing shows that it is alive by white space. */
const MAX_SILENCE_MS = 10_000;

interface Layout {
  readonly start: string;
  readonly separator: string;
  item(item: unknown): string;
  end(isEmpty: boolean): string;
}

type Batches = AsyncIterable<readonly unknown[]>;

/** Fills the last empty array or object in `frame`. The items of an object are pairs of name and value. */
export function jsonLayout(frame: string, pretty: boolean): Layout {
  const middle = Math.max(frame.lastIndexOf('[]'), frame.lastIndexOf('{}')) + 1;
  const indent = pretty ? `\n${/^ */.exec(frame.slice(frame.lastIndexOf('\n', middle) + 1))}` : '';
  const text = (json: unknown): string => JSON.stringify(json, undefined, pretty ? 2 : 0);
  const entry = frame[middle] === ']' ? text : (pair: unknown): string => (pair as unknown[]).map(text).join(':');
  return {
    start: frame.slice(0, middle),
    separator: ',',
    item: pretty ? (item) => `\n${entry(item)}`.replaceAll('\n', `${indent}  `) : entry,
    end: (isEmpty) => (isEmpty ? '' : indent) + frame.slice(middle),
  };
}

/** The reply with its list left empty, then one item on each line. */
export function linesLayout(frame: unknown): Layout {
  const line = (json: unknown): string => `${JSON.stringify(json)}\n`;
  return { start: line(frame), separator: '', item: line, end: () => '' };
}

export function sendList(exchange: ApiRequest, layout: Layout, batches: Batches): void {
  const { request, response, context } = exchange;
  if (request.method === 'HEAD') return void response.end();
  if (response.socket?.destroyed !== false) return;
  // A failure cuts the connection, so the client cannot take part of the list for all of it.
  pipeline(Readable.from(pieces(exchange, layout, batches), { highWaterMark: 1 }), response).catch((error) => {
    if (codeOf(error) !== 'ERR_STREAM_PREMATURE_CLOSE') context.logs.errors.error('A list broke off', error);
  });
}

async function* pieces({ response }: ApiRequest, layout: Layout, batches: Batches): AsyncGenerator<string> {
  let isEmpty = true;
  let spokeAt = Date.now();
  yield layout.start;
  for await (const items of batches) {
    if (response.destroyed) return;
    if (items.length > 0 || Date.now() - spokeAt > MAX_SILENCE_MS) {
      const text = items.map((item) => layout.item(item)).join(layout.separator);
      yield text === '' ? ' ' : (isEmpty ? '' : layout.separator) + text;
      isEmpty &&= items.length === 0;
      spokeAt = Date.now();
    }
    await nextTurn();
  }
  yield layout.end(isEmpty);
}
