import { randomInt } from 'node:crypto';
import {
  CURRENT_VERSION,
  decodeEnvelope,
  decodeMessage,
  decodeReply,
  ENVELOPE_BYTES,
  encodeMessage,
  errorLine,
  Flag,
  HdlError,
  isPublic,
  MAX_MESSAGE_BYTES,
  type MaybePromise,
  MESSAGE_LIFETIME_SECONDS,
  type Message,
  type MessageHead,
  nowInSeconds,
  OpCode,
  printable,
  type Reply,
  type Request,
  type RequestDigest,
  ResponseCode,
  version,
  writeRequest,
} from '@hdl/core';
import {
  type Credentials,
  decryptMessage,
  digestRequest,
  encryptMessage,
  macMessage,
  makeProof,
  type ReplayWindow,
  type SessionKey,
  verifyMessageMac,
  verifyMessageSignature,
} from '@hdl/core/node';
import { badReply } from '../errors.ts';
import { type Endpoint, hostAndPort, serverKeyOf } from '../transport/endpoint.ts';
import type { Link } from '../transport/link.ts';
import { summarize } from './summary.ts';

export const DEFAULT_FLAGS = Flag.recursive | Flag.cacheCertify | Flag.publicOnly;
const VERSION_WITHOUT_SITE = version(2, 3);
const NO_SERIAL = 0xffff;
/** For a MAC, an IV and padding. */
const SESSION_OVERHEAD_BYTES = 128;

export type Trace = (line: string) => void;

export interface Question {
  readonly request: Request;
  readonly flags: number;
  readonly recursionCount?: number | undefined;
  readonly maxVersion?: number | undefined;
}

export interface ServerResponse {
  readonly reply: Reply;
  readonly message: Message;
  readonly digest: RequestDigest | undefined;
  readonly endpoint: Endpoint;
}

export interface ClientSession extends SessionKey {
  readonly id: number;
  /** Of the last message sent. */
  counter: number;
  authenticated: boolean;
  readonly replies: ReplayWindow;
}

export function versionFor(
  endpoint: Endpoint,
  session: ClientSession | undefined,
  maxVersion = CURRENT_VERSION,
): number {
  const written = session?.version ?? endpoint.site?.protocolVersion ?? VERSION_WITHOUT_SITE;
  return Math.min(written === version(5, 0) ? version(2, 0) : written, maxVersion);
}

/** One request to one server: writes it, answers its challenge, and believes only replies that belong to it. */
export class Call {
  /** Its number in the session. */
  readonly counter: number;
  private readonly endpoint: Endpoint;
  private readonly session: ClientSession | undefined;
  private readonly trace: Trace | undefined;
  private readonly handle: string;
  private readonly opCode: number;
  private readonly original: Buffer;
  private head: MessageHead;
  private outgoing: Buffer;

  constructor(endpoint: Endpoint, question: Question, session?: ClientSession, trace?: Trace) {
    const { request, flags, maxVersion = CURRENT_VERSION } = question;
    this.endpoint = endpoint;
    this.session = session;
    this.trace = trace;
    this.handle = 'handle' in request ? request.handle : '/';
    this.opCode = OpCode[request.kind];
    this.head = {
      version: versionFor(endpoint, session, maxVersion),
      suggestedVersion: maxVersion,
      sessionId: session?.id ?? 0,
      requestId: newRequestId(),
      opCode: this.opCode,
      responseCode: 0,
      // Without the digest, a signature would not say which request it answers.
      flags: flags & Flag.certify ? flags | Flag.requestDigest : flags,
      siteSerial: endpoint.site?.serial ?? NO_SERIAL,
      recursionCount: question.recursionCount ?? 0,
      expires: nowInSeconds() + MESSAGE_LIFETIME_SECONDS,
    };
    this.original = encodeMessage(this.head, (out) => writeRequest(out, request));
    checkSize(this.original.length - ENVELOPE_BYTES);
    this.counter = session ? ++session.counter : 0;
    const holdsSecrets = this.head.version >= version(2, 8) && 'values' in request && !request.values.every(isPublic);
    this.outgoing = this.seal(
      session ? macMessage(this.original, session.key, this.counter) : this.original,
      holdsSecrets,
    );
  }

  /** Sends the request, or after `prove` the answer to its challenge. */
  send(link: Link): Promise<ServerResponse> {
    const { protocol } = this.endpoint;
    this.trace?.(
      printable(
        `  sending HDL-${protocol} request (${summarize(this.head, this.handle)}) to ${hostAndPort(this.endpoint)}`,
      ),
    );
    link.send(this.outgoing, this.handle);
    return this.receive(link);
  }

  receive(link: Link, replies = this.session?.replies): Promise<ServerResponse> {
    return link.receive().then((bytes) => this.read(bytes, replies));
  }

  async prove({ message, digest }: ServerResponse, nonce: Buffer, credentials: Credentials): Promise<void> {
    if (!digest) throw badReply('its challenge does not say which request it is for');
    const proofVersion = Math.min(message.version, message.suggestedVersion);
    const proof = await makeProof(credentials, Buffer.concat([nonce, digest.digest]), proofVersion);
    const keyType = 'key' in credentials ? 'HS_PUBKEY' : 'HS_SECKEY';
    const answer: Request = { kind: 'answerChallenge', keyType, identity: credentials, proof };
    this.head = {
      ...this.head,
      opCode: OpCode.answerChallenge,
      sessionId: message.sessionId,
      requestId: newRequestId(),
    };
    this.outgoing = this.seal(encodeMessage(this.head, (out) => writeRequest(out, answer)));
  }

  private seal(bytes: Buffer, holdsSecrets = false): Buffer {
    return this.session && (holdsSecrets || this.head.flags & Flag.encrypt)
      ? encryptMessage(bytes, this.session)
      : bytes;
  }

  private read(bytes: Buffer, replies: ReplayWindow | undefined): MaybePromise<ServerResponse> {
    const envelope = decodeEnvelope(bytes);
    if (envelope.encrypted && !this.session) throw badReply('its reply is encrypted, but there is no session');
    const clear = envelope.encrypted && this.session ? decryptMessage(bytes, this.session) : bytes;
    const message = decodeMessage(clear, envelope);
    const { reply, digest } = decodeReply(message);
    const answer = { reply, digest, message, endpoint: this.endpoint };
    this.trace?.(printable(`    received HDL-${this.endpoint.protocol} response: ${summarizeAnswer(answer)}`));

    // A server that has lost the session cannot read an encrypted request, so its refusal cannot refer to it.
    const unread =
      message.opCode === 0 &&
      message.responseCode >= ResponseCode.sessionUnknown &&
      decodeEnvelope(this.outgoing).encrypted;
    if (unread && (message.requestId === this.head.requestId || message.requestId === -1)) return answer;
    this.checkBelongs(answer);
    if (this.head.flags & Flag.encrypt && message.responseCode === ResponseCode.success && !envelope.encrypted) {
      throw badReply('its reply is not encrypted');
    }
    return this.head.flags & Flag.certify ? this.checkCertified(answer, replies) : answer;
  }

  private checkBelongs({ message, reply, digest }: ServerResponse): void {
    const { requestId, flags } = this.head;
    if (message.requestId !== requestId) throw badReply('its reply is for another request');
    if (message.responseCode === 0) throw badReply('it sent a request in place of a reply');
    if (message.expires < nowInSeconds()) throw badReply('its reply has expired: one of the two clocks is wrong');
    if (message.responseCode === ResponseCode.success && message.opCode !== this.opCode) {
      throw badReply('its reply is for another operation');
    }
    const digestDue = flags & Flag.requestDigest && this.head.version > version(2, 0) && reply.kind !== 'refusal';
    if (digest ? !this.isOwn(digest) : digestDue) throw badReply('its reply does not hold the digest of the request');
  }

  private isOwn({ code, digest }: RequestDigest): boolean {
    return digestRequest(decodeMessage(this.original).headerAndBody, code).digest.equals(digest);
  }

  private async checkCertified(answer: ServerResponse, replies: ReplayWindow | undefined): Promise<ServerResponse> {
    const { message, reply } = answer;
    const counter = this.session && verifyMessageMac(message, this.session.key);
    if (counter !== undefined) {
      if (message.version < version(2, 5) || replies?.accept(counter)) return answer;
      throw badReply('its reply is a replay');
    }
    if (await verifyMessageSignature(message, serverKeyOf(this.endpoint))) return answer;
    const claim = reply.kind === 'refusal' ? ` (it says ${errorLine(reply)})` : '';
    throw badReply(`its reply has no valid signature by the key in the site record${claim}`);
  }
}

export function summarizeAnswer({ message, reply }: ServerResponse): string {
  if (reply.kind === 'refusal') return errorLine(reply);
  return summarize(message, reply.kind === 'values' || reply.kind === 'referral' ? reply.handle : '');
}

function newRequestId(): number {
  return randomInt(1, 2 ** 31);
}

function checkSize(bytes: number): void {
  if (bytes + SESSION_OVERHEAD_BYTES <= MAX_MESSAGE_BYTES) return;
  throw new HdlError('TOO_LARGE', `The request has ${bytes} bytes, and a message holds at most ${MAX_MESSAGE_BYTES}.`);
}
