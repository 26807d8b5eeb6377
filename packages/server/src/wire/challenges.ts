import { randomBytes } from 'node:crypto';
import {
  type ChallengeAnswer,
  decodeMessage,
  decodeRequest,
  digestCodeFor,
  type MaybePromise,
  type Operation,
  type Refusal,
  ResponseCode,
  refuse,
  tryDecode,
  version,
} from '@hdl/core';
import { decodeSecretProof, digestRequest, MacCode, verifyNamedSignature } from '@hdl/core/node';
import { Budget } from '../limits/budget.ts';
import { checkNameLength } from '../limits/names.ts';
import { ownCopy } from '../limits/own-copy.ts';
import { senderOf } from '../limits/senders.ts';
import type { ServerParts } from '../service/parts.ts';
import type { Service } from '../service/service.ts';
import type { Call, Caller, ProvenCaller } from '../service/types.ts';
import { type Replies, replyVersionFor } from './replies.ts';
import type { Challenge, Sessions } from './sessions.ts';
import type { WireRequest, WireResponse } from './wire-request.ts';

export function callFor({ message, version, origin }: WireRequest, caller: Caller): Call {
  return {
    caller,
    budget: new Budget(),
    address: origin.address,
    flags: message.flags,
    version,
    requestVersion: message.version,
    recursionCount: message.recursionCount,
  };
}

/** Keeps a request that needs authority, and carries it out when its challenge is answered. */
export class Challenges {
  private readonly parts: ServerParts;
  private readonly service: Service;
  private readonly sessions: Sessions;
  private readonly replies: Replies;

  constructor(parts: ServerParts, service: Service, sessions: Sessions, replies: Replies) {
    this.parts = parts;
    this.service = service;
    this.sessions = sessions;
    this.replies = replies;
  }

  issue(exchange: WireRequest, macRefusal: Refusal | undefined, suggestedVersion?: number): MaybePromise<Buffer> {
    const { message, session, origin } = exchange;
    const sessionId = session?.id ?? this.sessions.newId();
    const digest = digestRequest(message.headerAndBody, digestCodeFor(exchange.version));
    let challenge = this.sessions.challenges.get(sessionId);
    const isRepeat =
      challenge?.state === 'open' &&
      challenge.requestId === message.requestId &&
      challenge.digest.digest.equals(digest.digest);
    if (!challenge || !isRepeat) {
      const request = ownCopy(exchange.bytes);
      const kept = { request, requestId: message.requestId, digest, macRefusal };
      challenge = { ...kept, nonce: randomBytes(16), issuedAt: Date.now(), state: 'open' };
      this.sessions.challenges.set(sessionId, challenge, senderOf(origin.address), request.length);
    }
    return this.replies.send(exchange, { kind: 'challenge', nonce: challenge.nonce }, { sessionId, suggestedVersion });
  }

  async answer(exchange: WireRequest, answer: ChallengeAnswer): Promise<WireResponse> {
    const { sessionId } = exchange.message;
    const challenge = this.sessions.challenges.get(sessionId);
    if (!challenge && sessionId !== 0 && !exchange.session)
      return this.replies.send(exchange, refuse('sessionUnknown'));
    // A UDP client repeats itself when the first answer takes a while, and that one will get its reply.
    if (challenge?.state === 'answering' && exchange.origin.listener.kind === 'udp') return undefined;
    if (challenge?.state !== 'open') {
      return this.replies.send(exchange, refuse('authenticationTimedOut', 'No challenge is waiting for this answer.'));
    }
    challenge.state = 'answering';
    try {
      return await this.carryOut(resume(challenge, exchange), challenge, answer);
    } finally {
      challenge.state = 'answered';
    }
  }

  private async carryOut(original: WireRequest, challenge: Challenge, answer: ChallengeAnswer): Promise<WireResponse> {
    const refusal = this.checkCircumstances(original, challenge, answer) ?? checkNameLength(answer.identity.handle);
    if (refusal) return this.replies.send(original, refusal);

    const { identity } = answer;
    const proof = await this.prove(challenge, answer, original.origin.address);
    if (proof.kind === 'proven') original.identity = proof.identity;
    else if (proof.code === ResponseCode.authenticationFailed) {
      const olderVersion = await this.versionForOldVerifier(answer);
      if (olderVersion) return this.issue(original, undefined, olderVersion);
    }

    const caller: Caller = proof.kind === 'proven' ? proof : { kind: 'unproven', identity, refusal: proof };
    const outcome = await this.service.handle(original.request as Operation, callFor(original, caller));
    const { session } = original;
    const asAnnounced = session?.identity.handle === identity.handle && session.identity.index === identity.index;
    const allowed = outcome.kind !== 'refusal' || outcome.code !== ResponseCode.notAuthorized;
    if (asAnnounced && allowed && proof.kind === 'proven') this.sessions.authenticate(session, proof);
    return this.replies.toOutcome(original, outcome);
  }

  private checkCircumstances(
    original: WireRequest,
    challenge: Challenge,
    { keyType }: ChallengeAnswer,
  ): Refusal | undefined {
    const { max_auth_time: maxAuthMs, require_sessions: requireSessions } = this.parts.directory.settings;
    if (Date.now() - challenge.issuedAt > maxAuthMs)
      return refuse('authenticationTimedOut', 'The answer came too late.');
    if (original.message.sessionId !== 0 && !original.session) return refuse('sessionUnknown');
    if (requireSessions && !original.session) return refuse('invalidCredential', 'This server requires sessions.');
    const { macRefusal } = challenge;
    if (macRefusal)
      return macRefusal.code === ResponseCode.invalidCredential
        ? refuse('invalidSessionKey', macRefusal.message)
        : macRefusal;
    if (keyType !== 'HS_PUBKEY' && keyType !== 'HS_SECKEY')
      return refuse('invalidCredential', 'The type of key is unknown.');
    return undefined;
  }

  private async prove(
    { nonce, digest: { digest } }: Challenge,
    answer: ChallengeAnswer,
    address: string,
  ): Promise<ProvenCaller | Refusal> {
    const { identities } = this.service;
    if (answer.keyType === 'HS_PUBKEY') {
      const signed = Buffer.concat([nonce, digest]);
      return identities.provePublicKey(answer.identity, address, (key) =>
        verifyNamedSignature(key, signed, answer.proof),
      );
    }
    const proof = tryDecode(decodeSecretProof, answer.proof);
    if (!proof) return refuse('authenticationError', 'The MAC is of an unknown kind, or asks for too much work.');
    return identities.proveSecret(answer.identity, address, { nonce, digest, proof });
  }

  /** A server older than 2.7 cannot verify the newer MACs. Clients choose an older one if the challenge suggests its version. */
  private async versionForOldVerifier({ keyType, identity, proof }: ChallengeAnswer): Promise<number | undefined> {
    const code = keyType === 'HS_SECKEY' ? tryDecode(decodeSecretProof, proof)?.code : undefined;
    if (code === undefined || code <= MacCode.sha1) return undefined;
    const verifierVersion = await this.service.identities.verifierVersion(identity);
    return verifierVersion < version(2, 7) ? verifierVersion : undefined;
  }
}

/** The reply is to the kept request, but goes where the answer came from and under the answer's id. */
function resume({ request: bytes }: Challenge, answer: WireRequest): WireRequest {
  const message = decodeMessage(bytes);
  const request = decodeRequest(message.opCode, message.body) as Operation;
  const session = message.sessionId === 0 ? undefined : answer.session;
  return { ...answer, bytes, message, request, session, version: replyVersionFor(message) };
}
