// Turns an outcome into the bytes of a reply: flags, digest, signature or MAC, and encryption.
import {
  type Addressing,
  andThen,
  CURRENT_VERSION,
  digestCodeFor,
  encodeMessage,
  Flag,
  formatVersion,
  isPublic,
  type MaybePromise,
  MESSAGE_LIFETIME_SECONDS,
  OpCode,
  type Refusal,
  type Reply,
  ResponseCode,
  responseCodeInVersion,
  responseCodeOf,
  version,
  writeReply,
} from '@hdl/core';
import { digestRequest, encryptMessage, macMessage, signMessage } from '@hdl/core/node';
import { WorkQueue } from '../limits/work-queue.ts';
import type { ServerParts } from '../service/parts.ts';
import type { Listing, Outcome } from '../service/types.ts';
import type { Origin, WireRequest, WireResponse } from './wire-request.ts';

const ECHOED_FLAGS =
  Flag.authoritative | Flag.certify | Flag.encrypt | Flag.cacheCertify | Flag.publicOnly | Flag.doNotRefer;
const SESSION_OP_CODES: readonly number[] = [OpCode.setUpSession, OpCode.endSession, OpCode.exchangeSessionKey];
const NAMES_PER_PART = 50;
const DONE: Reply = { kind: 'done' };

export interface ReplyOptions {
  readonly flags?: number;
  readonly sessionId?: number;
  readonly suggestedVersion?: number | undefined;
  /** Follows the body of `reply`. */
  readonly moreBody?: Buffer;
}

export function replyVersionFor({ suggestedVersion }: Addressing): number {
  return Math.min(suggestedVersion, CURRENT_VERSION);
}

export class Replies {
  private readonly parts: ServerParts;
  private readonly ownFlags: number;
  private readonly signing = new WorkQueue({ running: 2, waiting: 256 });
  private readonly logKinds = { udp: [] as string[], tcp: [] as string[], http: [] as string[] };

  constructor(parts: ServerParts) {
    const { site, type } = parts.directory;
    this.parts = parts;
    this.ownFlags = Flag.recursive | (site.primary && type === 'server' ? Flag.authoritative : 0);
  }

  toOutcome(exchange: WireRequest, outcome: Outcome): MaybePromise<WireResponse> {
    switch (outcome.kind) {
      case 'written': {
        const reply: Reply = exchange.request.kind === 'create' ? { kind: 'created', handle: outcome.handle } : DONE;
        const flags = (outcome.replaced ? Flag.overwrite : 0) | (exchange.message.flags & Flag.mintNewSuffix);
        return this.send(exchange, reply, { flags });
      }
      case 'listing':
        this.log(exchange, ResponseCode.success, undefined);
        return { parts: this.listParts(exchange, outcome) };
      case 'streaming':
        return andThen(this.send(exchange, DONE, { moreBody: outcome.body }), (first) => ({ first, stream: outcome }));
      default:
        return this.send(exchange, outcome);
    }
  }

  send(exchange: WireRequest, reply: Reply, options: ReplyOptions = {}): MaybePromise<Buffer> {
    this.log(exchange, responseCodeOf(reply), reply.kind === 'created' ? reply.handle : undefined);
    return this.encode(exchange, reply, options);
  }

  /** For a message of which little more than the envelope could be read. It is neither signed nor encrypted. */
  plainRefusal(origin: Origin, envelope: Addressing, opCode: number, refusal: Refusal): Buffer {
    const replyVersion = replyVersionFor(envelope);
    const entry = {
      address: origin.address,
      kind: this.logKind(origin, replyVersion),
      opCode,
      responseCode: refusal.code,
    };
    this.parts.stats.record(origin.listener, {
      ...entry,
      startedAt: Date.now(),
      identity: undefined,
      handle: undefined,
    });
    const head = {
      ...envelope,
      version: replyVersion,
      suggestedVersion: CURRENT_VERSION,
      opCode,
      responseCode: refusal.code,
      flags: this.ownFlags,
      siteSerial: this.parts.directory.site.serial,
      recursionCount: 0,
      expires: expiryFrom(Date.now()),
    };
    return encodeMessage(head, (out) => writeReply(out, refusal));
  }

  private encode(exchange: WireRequest, reply: Reply, options: ReplyOptions): MaybePromise<Buffer> {
    const { message } = exchange;
    const hasDigest =
      reply.kind === 'challenge' || (message.flags & Flag.requestDigest && exchange.version >= version(2, 1));
    const digest = hasDigest ? digestRequest(message.headerAndBody, digestCodeFor(exchange.version)) : undefined;
    const chosenFlags = (digest?.code ? Flag.requestDigest : 0) | (exchange.keepAlive ? Flag.keepAlive : 0);
    const head = {
      version: exchange.version,
      suggestedVersion: options.suggestedVersion ?? CURRENT_VERSION,
      sessionId: options.sessionId ?? message.sessionId,
      requestId: exchange.requestId,
      opCode: message.opCode,
      responseCode: responseCodeInVersion(responseCodeOf(reply), exchange.version),
      flags: (message.flags & ECHOED_FLAGS) | this.ownFlags | chosenFlags | (options.flags ?? 0),
      siteSerial: this.parts.directory.site.serial,
      recursionCount: message.recursionCount,
      expires: expiryFrom(exchange.startedAt),
    };
    const bytes = encodeMessage(head, (out) => {
      writeReply(out, reply, digest);
      if (options.moreBody) out.raw(options.moreBody);
    });
    return this.protect(exchange, reply, bytes);
  }

  private protect(
    { message, session, origin, version: replyVersion }: WireRequest,
    reply: Reply,
    bytes: Buffer,
  ): MaybePromise<Buffer> {
    const certify = message.flags & Flag.certify;
    if (
      !session ||
      SESSION_OP_CODES.includes(message.opCode) ||
      responseCodeOf(reply) === ResponseCode.sessionUnknown
    ) {
      return certify ? this.signing.run(() => signMessage(bytes, this.parts.keys.privateKey), origin.address) : bytes;
    }
    const certified = certify ? macMessage(bytes, session.key, ++session.messagesSent) : bytes;
    const isPrivate = reply.kind === 'values' && replyVersion >= version(2, 8) && !reply.values.every(isPublic);
    return message.flags & Flag.encrypt || isPrivate ? encryptMessage(certified, session) : certified;
  }

  private async *listParts(exchange: WireRequest, listing: Listing): AsyncGenerator<Buffer> {
    let held: string[] = [];
    try {
      for await (const names of listing.names()) {
        held = held.concat(names);
        // The last part must not say that more follow, so some names are always held back.
        while (held.length > NAMES_PER_PART) {
          const part = { kind: 'names', names: held.splice(0, NAMES_PER_PART) } as const;
          yield await this.encode(exchange, part, { flags: Flag.continuous });
        }
      }
    } catch (error) {
      this.parts.logs.errors.error('A list broke off.', error);
      const message = 'The list broke off. The cause is in the error log.';
      yield await this.encode(exchange, { kind: 'refusal', code: ResponseCode.serverError, message }, {});
      return;
    }
    yield await this.encode(exchange, { kind: 'names', names: held }, {});
  }

  private log(
    { origin, message, request, startedAt, identity, version }: WireRequest,
    responseCode: number,
    minted: string | undefined,
  ): void {
    const handle = minted ?? ('handle' in request ? request.handle : undefined);
    const kind = this.logKind(origin, version);
    this.parts.stats.record(origin.listener, {
      address: origin.address,
      kind,
      opCode: message.opCode,
      responseCode,
      startedAt,
      identity,
      handle,
    });
  }

  private logKind({ listener }: Origin, replyVersion: number): string {
    const known = this.logKinds[listener.kind];
    known[replyVersion] ??= `${listener.kind.toUpperCase()}:HDL(${formatVersion(replyVersion)})`;
    return known[replyVersion];
  }
}

function expiryFrom(milliseconds: number): number {
  return Math.floor(milliseconds / 1000) + MESSAGE_LIFETIME_SECONDS;
}
