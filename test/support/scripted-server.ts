// A Handle server on loopback that answers as a test tells it to, for faults that a real one cannot be made to show.
import { generateKeyPairSync } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import {
  CURRENT_VERSION,
  decodeMessage,
  decodeRequest,
  encodeMessage,
  encodeSite,
  Flag,
  filterValues,
  MessageSplitter,
  makeValue,
  refuse,
  responseCodeOf,
  siteFromJson,
  splitIntoDatagrams,
  writeReply,
} from '@hdl/core';
import { digestRequest, encodePublicKey, signMessage } from '@hdl/core/node';
import { atEnd, freePorts } from './hdl.ts';

export const newKey = () => generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey;
const serverKey = newKey();

export const siteValue = (index, site, type = 'HS_SITE') => makeValue(index, type, encodeSite(site));
export const lookUp = (handle, filter = {}) =>
  ({ kind: 'resolve', handle, types: [], indexes: [], ...filter }) as const;

export function siteOn(port, { protocols = ['UDP', 'TCP'], address = '127.0.0.1', ...rest } = {}) {
  const interfaces = protocols.map((protocol) => ({ protocol, port, query: true, admin: protocol !== 'UDP' }));
  const publicKey = { format: 'base64', value: encodePublicKey(serverKey).toString('base64') };
  return siteFromJson({
    serialNumber: 1,
    primarySite: true,
    servers: [{ serverId: 1, address, publicKey, interfaces }],
    ...rest,
  });
}

/** A script that resolves from a table of records, which the test may go on changing. */
export const holding = (records) => (request) => {
  if (request.kind !== 'resolve') return { kind: 'done' };
  if (!records[request.handle]) return refuse('handleNotFound');
  const values = filterValues(records[request.handle], request);
  return values.length > 0 ? { kind: 'values', handle: request.handle, values } : refuse('valuesNotFound');
};

/** Beside its own fields a reply may have `head`, `digest` and `key`, which replace the right ones. */
async function encodeReply(message, reply) {
  const withDigest = reply.kind === 'challenge' || message.flags & Flag.requestDigest;
  const flags = (message.flags & ~Flag.keepAlive) | (withDigest ? Flag.requestDigest : 0);
  const head = {
    ...message,
    version: CURRENT_VERSION,
    siteSerial: 1,
    flags,
    responseCode: responseCodeOf(reply),
    ...reply.head,
  };
  const digest = withDigest ? (reply.digest ?? digestRequest(message.headerAndBody, 3)) : undefined;
  const bytes = encodeMessage(head, (out) => writeReply(out, reply, digest));
  return flags & Flag.certify ? signMessage(bytes, reply.key ?? serverKey) : bytes;
}

/** `script(request, { message, protocol })` gives a reply, nothing for silence, raw bytes, or 'hang up'. */
export async function scriptedServer(script, { datagramsOf = splitIntoDatagrams, ...siteOptions } = {}) {
  const [port] = await freePorts(1);
  const seen = [];
  const answer = async (bytes, protocol) => {
    const message = decodeMessage(bytes);
    const request = decodeRequest(message.opCode, message.body);
    seen.push({ ...request, protocol, message });
    const reply = await script(request, { message, protocol });
    return reply?.kind ? encodeReply(message, reply) : reply;
  };
  const udp = createSocket('udp4', async (datagram, from) => {
    const reply = await answer(datagram, 'UDP');
    if (Buffer.isBuffer(reply)) for (const piece of datagramsOf(reply)) udp.send(piece, from.port, from.address);
  });
  const tcp = createServer((socket) => {
    const splitter = new MessageSplitter();
    socket.on('error', () => {});
    socket.on('data', async (chunk) => {
      splitter.push(chunk);
      const bytes = splitter.next();
      const reply = bytes && (await answer(bytes, 'TCP'));
      if (reply) socket.end(reply === 'hang up' ? '' : reply);
    });
  });
  const address = siteOptions.address ?? '127.0.0.1';
  await Promise.all([once(udp.bind(port, address), 'listening'), once(tcp.listen(port, address), 'listening')]);
  atEnd(() => udp.close());
  atEnd(() => tcp.close());
  return { port, seen, site: siteOn(port, siteOptions) };
}

export const silentServer = (options?) => scriptedServer(() => undefined, options);
export const deadSite = async (options?) => siteOn((await freePorts(1))[0], options);
