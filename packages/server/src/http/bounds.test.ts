import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { readBody } from './body.ts';
import { Connections } from './connections.ts';

const MEGABYTE = Buffer.alloc(1 << 20);

test('when a port is full, the address with the most connections loses its oldest', () => {
  const connections = new Connections({ most: 4, reached() {} });
  const sockets = ['reader', 'hoarder', 'hoarder', 'hoarder', 'other', 'hoarder'].map((remoteAddress) =>
    Object.assign(new PassThrough(), { remoteAddress }),
  );
  for (const socket of sockets) connections.add(socket);
  expect(sockets.map(({ destroyed }) => destroyed)).toEqual([false, true, true, false, false, false]);
  expect(connections.size).toBe(4);
});

test('unfinished large bodies share a budget, which spares small ones and is given back', async () => {
  const send = (bytes) => {
    const request = Object.assign(new PassThrough(), { headers: {} });
    request.write(bytes);
    const result = readBody(request, 2 << 20).then(
      ({ length }) => length,
      ({ status }) => status,
    );
    return { request, finish: () => request.end() && result, result };
  };
  const stalled = Array.from({ length: 32 }, () => send(MEGABYTE));
  expect([await send(MEGABYTE).finish(), await send('small').finish()]).toEqual([503, 5]);
  for (const { request } of stalled) request.destroy(new Error('aborted'));
  expect(new Set(await Promise.all(stalled.map(({ result }) => result)))).toEqual(new Set([400]));
  expect(await send(MEGABYTE).finish()).toBe(MEGABYTE.length);
});
