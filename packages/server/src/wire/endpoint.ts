// The binary protocol between bytes and the service, the same for UDP, TCP and the HTTP tunnel.

import {
  andThen,
  decodeEnvelope,
  decodeMessage,
  decodeRequest,
  type Envelope,
  Flag,
  MalformedError,
  type MaybePromise,
  type Message,
  type Operation,
  type Refusal,
  type Request,
  ResponseCode,
  refuse,
  serviceNeeded,
} from '@hdl/core';
import { decryptMessage } from '@hdl/core/node';
import { senderOf } from '../limits/senders.ts';
import { TooBusyError } from '../limits/work-queue.ts';
import type { ServerParts } from '../service/parts.ts';
import type { Service } from '../service/service.ts';
import { ANONYMOUS } from '../service/types.ts';
import { Challenges, callFor } from './challenges.ts';
import { Replies, replyVersionFor } from './replies.ts';
import { checkMac, type ServerSession, Sessions } from './sessions.ts';
import type { Origin, WireRequest, WireResponse } from './wire-request.ts';

const NEEDS_A_STREAM: readonly Request['kind'][] = ['listHandles', 'listPrefixes', 'retrieveTransactions', 'dump'];

export class WireEndpoint {
  private readonly parts: ServerParts;
  private readonly service: Service;
  private readonly sessions: Sessions;
  private readonly replies: Replies;
  private readonly challenges: Challenges;

  constructor(parts: ServerParts, service: Service) {
    this.parts = parts;
    this.service = service;
    this.sessions = new Sessions(parts.directory.settings);
    this.replies = new Replies(parts);
    this.challenges = new Challenges(parts, service, this.sessions, this.replies);
  }

  /** Takes a whole message. Gives the request in it, or the bytes of a refusal if there is none. */
  open(received: Buffer, origin: Origin, envelope: Envelope = decodeEnvelope(received)): WireRequest | Buffer {
    const session = envelope.sessionId === 0 ? undefined : this.sessions.find(envelope.sessionId);
    let bytes = received;
    let message: Message | undefined;
    try {
      if (envelope.encrypted) {
        if (!session && envelope.sessionId !== 0) return this.refuseUnread(origin, envelope, refuse('sessionUnknown'));
        if (!session) throw new MalformedError('There is no session.');
        bytes = decryptMessage(received, session);
      }
      message = decodeMessage(bytes, envelope);
      if (message.responseCode !== 0) throw new MalformedError('It is a response.');
      const request = decodeRequest(message.opCode, message.body);
      if (!request)
        return this.replies.plainRefusal(
          origin,
          envelope,
          message.opCode,
          refuse('notSupported', 'That operation is unknown.'),
        );
      const keepAlive = origin.listener.kind === 'tcp' && (message.flags & Flag.keepAlive) !== 0;
      const [version, requestId] = [replyVersionFor(envelope), envelope.requestId];
      return {
        origin,
        startedAt: Date.now(),
        bytes,
        message,
        request,
        session,
        version,
        requestId,
        keepAlive,
        identity: undefined,
      };
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      // One answer for every fault of an encrypted message, so that none tells anything about its padding.
      const refusal = envelope.encrypted
        ? refuse('sessionFailed', 'The request cannot be decrypted.')
        : refuse('protocolError', `The request cannot be read. ${error.message}`);
      return this.refuseUnread(origin, envelope, refusal);
    }
  }

  refuseUnread(origin: Origin, envelope: Envelope, refusal: Refusal): Buffer {
    return this.replies.plainRefusal(origin, envelope, 0, refusal);
  }

  /** Never throws. A public resolution is answered without awaiting. */
  answer(exchange: WireRequest): MaybePromise<WireResponse> {
    try {
      const answer = this.dispatch(exchange);
      return answer instanceof Promise ? answer.catch((error) => this.failure(exchange, error)) : answer;
    } catch (error) {
      return this.failure(exchange, error);
    }
  }

  /** Answers a request with this refusal in place of its real reply. */
  refuseInstead(exchange: WireRequest, refusal: Refusal): Buffer {
    const addressing = { ...exchange.message, requestId: exchange.requestId };
    return this.replies.plainRefusal(exchange.origin, addressing, exchange.message.opCode, refusal);
  }

  private dispatch(exchange: WireRequest): MaybePromise<WireResponse> {
    const { request, session, message } = exchange;
    const notOffered = checkOffered(exchange);
    if (notOffered) return this.replies.send(exchange, notOffered);
    if (request.kind === 'answerChallenge') return this.challenges.answer(exchange, request);
    if (!session && message.sessionId > 0) return this.replies.send(exchange, refuse('sessionUnknown'));

    switch (request.kind) {
      case 'setUpSession':
        return this.sessions
          .setUp(request, exchange.version, senderOf(exchange.origin.address))
          .then(({ id, reply }) => this.replies.send(exchange, reply, { sessionId: id }));
      case 'exchangeSessionKey':
        return this.replies.send(
          exchange,
          refuse('sessionFailed', 'This server sets up sessions by Diffie-Hellman only.'),
        );
      case 'endSession':
        return this.replies.send(exchange, this.endSession(exchange) ?? { kind: 'done' });
      default:
        return session
          ? this.serveInSession(exchange, request, session)
          : this.serveStranger(exchange, request, undefined);
    }
  }

  private endSession({ session, message }: WireRequest): Refusal | undefined {
    if (!session) return refuse('sessionUnknown');
    if (checkMac(session, message)) return refuse('invalidSessionKey', 'The session MAC is wrong or missing.');
    this.sessions.end(session.id);
    return undefined;
  }

  /** `macRefusal` counts only if the request turns out to need authority. */
  private serveStranger(
    exchange: WireRequest,
    operation: Operation,
    macRefusal: Refusal | undefined,
  ): MaybePromise<WireResponse> {
    return andThen(this.service.handle(operation, callFor(exchange, ANONYMOUS)), (outcome) => {
      if (outcome.kind !== 'refusal' || outcome.code !== ResponseCode.authenticationNeeded)
        return this.replies.toOutcome(exchange, outcome);
      if (macRefusal && exchange.session?.caller) return this.replies.send(exchange, macRefusal);
      return this.challenges.issue(exchange, macRefusal);
    });
  }

  private serveInSession(
    exchange: WireRequest,
    operation: Operation,
    session: ServerSession,
  ): MaybePromise<WireResponse> {
    // The counter is used up even if no authority is needed now, or the request could be replayed when it is.
    const macRefusal = checkMac(session, exchange.message);
    const { caller } = session;
    if (macRefusal || !caller) return this.serveStranger(exchange, operation, macRefusal);

    return andThen(this.service.identities.stillHolds(caller), (holds) => {
      if (!holds) {
        this.sessions.end(session.id);
        return this.replies.send(exchange, refuse('sessionUnknown', 'The key of this session was changed or removed.'));
      }
      exchange.identity = caller.identity;
      return andThen(this.service.handle(operation, callFor(exchange, caller)), (outcome) =>
        this.replies.toOutcome(exchange, outcome),
      );
    });
  }

  private failure(exchange: WireRequest, error: unknown): Buffer {
    if (error instanceof TooBusyError) return this.refuseInstead(exchange, refuse('tooBusy', error.message));
    this.parts.logs.errors.error(`A request from ${exchange.origin.address} failed.`, error);
    return this.refuseInstead(exchange, refuse('serverError', 'The request failed. The cause is in the error log.'));
  }
}

function checkOffered({ request, origin: { listener } }: WireRequest): Refusal | undefined {
  const needed = serviceNeeded(request);
  if (needed !== 'any' && !listener.offers[needed]) {
    return refuse('protocolError', `This interface takes no ${needed === 'admin' ? 'administration' : 'queries'}.`);
  }
  const tooLong = needed === 'admin' && listener.kind === 'udp' && NEEDS_A_STREAM.includes(request.kind);
  return tooLong ? refuse('protocolError', 'Ask for this over TCP or HTTP.') : undefined;
}
