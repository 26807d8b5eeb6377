// A bare protocol client that sends exactly what a test says, right or wrong.
import { getDiffieHellman } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect } from 'node:net';
import * as core from '@hdl/core';
import * as node from '@hdl/core/node';
import fc from 'fast-check';
import { atEnd } from './hdl.ts';
import { lookUp } from './scripted-server.ts';
import { urlValue } from './values.ts';

const { Flag } = core;
export const USUAL_FLAGS = Flag.recursive | Flag.cacheCertify | Flag.publicOnly;

let lastRequestId = 0;

export function encode(request, head = {}) {
  const version = head.version ?? core.CURRENT_VERSION;
  const usual = { version, suggestedVersion: version, sessionId: 0, requestId: ++lastRequestId, responseCode: 0 };
  const rest = { opCode: core.OpCode[request.kind], flags: USUAL_FLAGS, siteSerial: 1, recursionCount: 0, expires: 0 };
  return core.encodeMessage({ ...usual, ...rest, ...head }, (out) => core.writeRequest(out, request));
}

export function decode(bytes, session?) {
  const envelope = core.decodeEnvelope(bytes);
  const message = core.decodeMessage(envelope.encrypted ? node.decryptMessage(bytes, session) : bytes);
  return { ...message, ...core.decodeReply(message), code: message.responseCode, encrypted: envelope.encrypted };
}

/** Sends the bytes on one connection, ends it, and gives every message that comes back. */
export async function overTcp(port, ...messages) {
  const input = new core.MessageSplitter();
  for await (const chunk of connect(port, '127.0.0.1').end(Buffer.concat(messages))) input.push(chunk);
  const replies = [];
  for (let reply = input.next(); reply; reply = input.next()) replies.push(reply);
  return replies;
}

export const ask = async (port, bytes, session?) => decode((await overTcp(port, bytes))[0], session);

/** `received` fills with the datagrams that come back. */
export async function udpClient(port, host = '127.0.0.1') {
  const socket = createSocket(host.includes(':') ? 'udp6' : 'udp4');
  const received = [];
  socket.on('message', (datagram) => received.push(datagram)).connect(port, host);
  await once(socket, 'connect');
  atEnd(() => socket.close());
  return { received, send: (...datagrams) => datagrams.map((datagram) => socket.send(datagram)) };
}

export async function answerTo(challenge, credentials) {
  const proof = await node.makeProof(
    credentials,
    Buffer.concat([challenge.reply.nonce, challenge.digest.digest]),
    challenge.version,
  );
  const keyType = 'key' in credentials ? 'HS_PUBKEY' : 'HS_SECKEY';
  return encode({ kind: 'answerChallenge', keyType, identity: credentials, proof }, { sessionId: challenge.sessionId });
}

/** Sends a request outside a session, and answers the challenge if one comes. */
export async function askAs(port, credentials, request, head = {}) {
  const first = await ask(port, encode(request, head));
  return first.code === 402 && credentials ? ask(port, await answerTo(first, credentials)) : first;
}

/** RFC 2409's second Oakley group, which real clients use. */
export const DH_GROUP = { p: core.toBigInt(getDiffieHellman('modp2').getPrime()), g: 2n };

export const sessionSetup = (identity, key, timeoutSeconds = 0) => ({
  kind: 'setUpSession',
  mode: core.DIFFIE_HELLMAN_MODE,
  timeoutSeconds,
  identity,
  publicKey: node.encodeDhKey(key),
});

/** `encode` adds the session's id and the next MAC; `ask` also answers a challenge. */
export async function openSession(port, credentials, timeoutSeconds = 0) {
  const own = node.generateDhKey(DH_GROUP);
  const { reply, sessionId, version } = await ask(port, encode(sessionSetup(credentials, own, timeoutSeconds)));
  const { cipher, key: peer } = node.decodeSessionOffer(reply.data, version);
  let counter = 0;
  const session = {
    sessionId,
    version,
    cipher,
    key: node.agreeOnKey(own, peer, cipher),
    encode: (request, head = {}, count = ++counter) =>
      node.macMessage(encode(request, { sessionId, ...head }), session.key, count),
    async ask(request, head = {}) {
      const first = await ask(port, session.encode(request, head), session);
      return first.code === 402 ? ask(port, await answerTo(first, credentials), session) : first;
    },
  };
  return session;
}

/** Sound messages with some bytes changed or the end cut off. */
export const damaged = fc
  .tuple(
    fc.constantFrom(lookUp('12345/ADMIN', { types: ['URL'] }), {
      kind: 'create',
      handle: '12345/x',
      values: [urlValue('x')],
    }),
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 }),
    fc.nat(12),
  )
  .map(([sound, changes, cut]) => {
    const bytes = encode(sound);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    return bytes.subarray(0, bytes.length - (cut > 8 ? cut : 0));
  });
