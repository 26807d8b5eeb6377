import { createPublicKey, generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { HdlError, parseDct } from '@hdl/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as codec from '../index.ts';

const vectors = JSON.parse(readFileSync('test/fixtures/vectors/replication.json', 'utf8'));
const hex = (text) => Buffer.from(text, 'hex');
const exchanges = vectors.exchanges.filter(({ stream }) => stream);
const isDump = ({ request }) => hex(request).readInt32BE(20) === 1002;
const grammarOf = (exchange) => (isDump(exchange) ? codec.dumpGrammar : codec.transactionGrammar);
const keyOf = ({ streamType, server }) =>
  streamType === '00000000' ? createPublicKey(vectors.serverKeys[server]) : undefined;

async function collect(batches) {
  const all = [];
  for await (const batch of batches) all.push(batch);
  return all;
}
const decode = async (grammar, chunks, key?) => (await collect(codec.decodeStream(grammar, chunks, key))).flat();
const encode = async (grammar, records, key?) =>
  Buffer.concat(await collect(codec.encodeStream(grammar, [records], key)));

function expectedRecord({ kind, date, values, ...rest }) {
  const withValues = values && { values: values.map(({ dataHex, ...value }) => ({ ...value, data: hex(dataHex) })) };
  const actions = [undefined, 'create', 'delete', 'update', 'home', 'unhome'];
  if (kind === 'header') return { kind, format: rest.format, needsRedump: rest.status && rest.status === 1 };
  if (kind === 'position') return { kind, position: { lastId: rest.id, lastTime: date } };
  if (kind === 'otherPositions') return { kind, positions: codec.positionsFromDct(parseDct(rest.text)) };
  if (kind === 'handleDate') return { ...rest, kind: 'lastChange', of: 'handle', time: date };
  return { ...rest, ...withValues, kind, time: date, action: actions[rest.action] };
}

function expectedRequest({ hashOption = 2, servers = 1, serverIndex = 0, after, section, ...asks }) {
  const share = { hashOption, serverCount: servers, serverIndex };
  const { replicationServerStates, ownName } = asks.state ?? asks;
  if (replicationServerStates) {
    const states = Object.entries(replicationServerStates);
    const positions = new Map(states.map(([name, at]) => [name, { lastId: at.lastTxnId, lastTime: at.lastTimestamp }]));
    return { mode: 'allQueues', positions, ownName, share };
  }
  if ('lastId' in asks) return { mode: 'ownQueue', position: { lastId: asks.lastId, lastTime: asks.lastDate }, share };
  return { share, resume: after && { after, section } };
}

describe('what Handle.Net sent', () => {
  const requests = [
    ...exchanges.map(({ name, request, requestBody, asks }) => ({ name, request, body: requestBody, asks })),
    ...vectors.requestsFromJavaMirror.map((it) => ({
      name: it.note,
      request: it.message,
      body: it.body,
      asks: it.meaning,
    })),
  ];
  test.each(requests)('the request of $name', ({ request, body, asks = {} }) => {
    const [read, write] = isDump({ request })
      ? [codec.decodeDumpRequest, codec.encodeDumpRequest]
      : [codec.decodeTransactionsRequest, codec.encodeTransactionsRequest];
    const version = hex(request).readUInt16BE(0);
    expect(read(hex(body), version)).toEqual(expectedRequest(asks));
    expect(write(expectedRequest(asks), version).toString('hex')).toBe(body);
  });

  test.each(exchanges)('the stream of $name, whole and byte by byte', async (exchange) => {
    const [grammar, bytes, records] = [grammarOf(exchange), hex(exchange.stream), exchange.records.map(expectedRecord)];
    expect(await decode(grammar, [bytes], keyOf(exchange))).toEqual(records);
    expect(
      await decode(
        grammar,
        Array.from(bytes, (byte) => Buffer.of(byte)),
        keyOf(exchange),
      ),
    ).toEqual(records);
    await expect(decode(grammar, [bytes.subarray(0, -1)], keyOf(exchange))).rejects.toThrow('broke off');

    const written = await encode(grammar, records);
    expect(await decode(grammar, [written])).toEqual(records);
    // Handle.Net lays out the text of its positions differently.
    if (!keyOf(exchange) && records[1].kind !== 'otherPositions') expect(written).toEqual(bytes);
  });

  test.each(vectors.txnstat)('txnstat.dct: $note', ({ text, positions }) => {
    const heard = Object.entries(positions).filter(([, { lastId }]) => lastId >= 0);
    const expected = new Map(heard.map(([queue, { lastId, lastDate }]) => [queue, { lastId, lastTime: lastDate }]));
    expect(codec.positionsFromDct(parseDct(text))).toEqual(expected);
    expect(codec.positionsToDct(expected)).toEqual(parseDct(text));
  });

  test.each(vectors.hashes)('the share of $handle', ({ handle, byPrefix, bySuffix, byHandle }) => {
    for (const [hashOption, hash] of [byPrefix, bySuffix, byHandle].entries()) {
      expect(codec.isInShare(handle, { hashOption, serverCount: 97, serverIndex: hash % 97 })).toBe(true);
      expect(codec.isInShare(handle, { hashOption, serverCount: 97, serverIndex: (hash + 1) % 97 })).toBe(false);
    }
  });
});

test.each([
  ['rsa', 2048],
  ['dsa', 1024],
  ['dsa', 2048],
])('a stream signed with %s-%i is read back, but not once a byte has changed', async (type, modulusLength) => {
  const { privateKey, publicKey } = generateKeyPairSync(type, { modulusLength });
  const records = exchanges[0].records.map(expectedRecord);
  const bytes = await encode(codec.dumpGrammar, records, privateKey);
  expect(await decode(codec.dumpGrammar, [bytes], publicKey)).toEqual(records);
  bytes[bytes.indexOf('example.org')] ^= 1;
  await expect(decode(codec.dumpGrammar, [bytes], publicKey)).rejects.toThrow('not signed with the key');
});

test('a dump of format 1 ends with its position', async () => {
  const records = await decode(codec.dumpGrammar, [hex('00000001' + '00' + '0000000000000009' + '0000000000000007')]);
  expect(records.at(-1)).toEqual({ kind: 'position', position: { lastId: 7, lastTime: 9 } });
});

test('a record over the limit is refused as soon as its length is known', async () => {
  await expect(decode(codec.dumpGrammar, [hex('00000002017fffffff')])).rejects.toThrow('over the limit');
});

test.each([
  { problem: 'no servers', body: '020000000000000000' },
  { problem: 'an index past the last server', body: '020000000200000002' },
  { problem: 'an unknown hash option', body: '030000000100000000' },
])('a share with $problem is refused', ({ body }) => {
  expect(() => codec.decodeDumpRequest(hex(body))).toThrow(HdlError);
});

test('damaged streams and requests fail only with an HdlError', async () => {
  const damage = (text, at, byte) => hex(text).fill(byte, at % (text.length / 2), (at % (text.length / 2)) + 1);
  const attempt = async (exchange, at, byte) => {
    const readRequest = isDump(exchange) ? codec.decodeDumpRequest : codec.decodeTransactionsRequest;
    const results = await Promise.allSettled([
      decode(grammarOf(exchange), [damage(exchange.stream, at, byte)], keyOf(exchange)),
      (async () => readRequest(damage(exchange.requestBody, at, byte), 0x020b))(),
    ]);
    for (const { reason } of results) if (reason) expect(reason).toBeInstanceOf(HdlError);
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom(...exchanges), fc.nat(), fc.nat(255), attempt), { numRuns: 500 });
});
