import { getDiffieHellman } from 'node:crypto';
import { DIFFIE_HELLMAN_MODE, Flag, type Request, toBigInt, type ValueReference } from '@hdl/core';
import { agreeOnKey, type DhGroup, decodeSessionOffer, encodeDhKey, generateDhKey, ReplayWindow } from '@hdl/core/node';
import { badReply, expectReply } from '../errors.ts';
import type { Endpoint } from '../transport/endpoint.ts';
import { type AskOptions, askOnce } from './ask-once.ts';
import { type ClientSession, DEFAULT_FLAGS } from './call.ts';

const ANONYMOUS: ValueReference = { handle: '', index: -1 };
/** Short, because sessions are never ended, and a lost one is replaced unnoticed. */
const IDLE_SECONDS = 3600;

let group: DhGroup | undefined;

/** The 2048-bit group of RFC 3526. */
function dhGroup(): DhGroup {
  group ??= { p: toBigInt(getDiffieHellman('modp14').getPrime()), g: 2n };
  return group;
}

export interface SessionOptions extends AskOptions {
  readonly identity: ValueReference | undefined;
  readonly maxVersion: number | undefined;
}

/** The reply is certified, so the key is shared with the server of the site record and nobody else. */
export async function setUpSession(endpoint: Endpoint, options: SessionOptions): Promise<ClientSession> {
  const own = generateDhKey(dhGroup());
  const request: Request = {
    kind: 'setUpSession',
    mode: DIFFIE_HELLMAN_MODE,
    timeoutSeconds: IDLE_SECONDS,
    identity: options.identity ?? ANONYMOUS,
    publicKey: encodeDhKey(own),
  };
  const question = { request, flags: DEFAULT_FLAGS | Flag.certify, maxVersion: options.maxVersion };
  const { reply, message } = await askOnce(endpoint, question, options);
  const { cipher, key: theirs } = decodeSessionOffer(expectReply(reply, 'session').data, message.version);
  if (theirs.p !== own.p || theirs.g !== own.g) throw badReply('its session key is in another group');
  return {
    id: message.sessionId,
    version: message.version,
    cipher,
    key: agreeOnKey(own, theirs, cipher),
    counter: 0,
    authenticated: false,
    replies: new ReplayWindow(),
  };
}
