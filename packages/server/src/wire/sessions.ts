// Sessions and challenges belong to the server, not to a connection: clients set up over UDP and go on over TCP.

import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  DIFFIE_HELLMAN_MODE,
  MalformedError,
  type Message,
  type Refusal,
  type Reply,
  type RequestDigest,
  refuse,
  type SessionSetup,
  type ValueReference,
  version,
} from '@hdl/core';
import {
  agreeOnKey,
  Cipher,
  decodeDhKey,
  encodeSessionOffer,
  generateDhKey,
  ReplayWindow,
  type SessionKey,
  verifyMessageMac,
} from '@hdl/core/node';
import type { ServiceSettings } from '@hdl/directory';
import { FairTable } from '../limits/fair-table.ts';
import { checkNameLength } from '../limits/names.ts';
import { ownCopy } from '../limits/own-copy.ts';
import { WorkQueue } from '../limits/work-queue.ts';
import { sizeOfProof } from '../service/evidence.ts';
import type { ProvenCaller } from '../service/types.ts';

export interface ServerSession extends SessionKey {
  readonly id: number;
  /** Who the client said it would be. */
  readonly identity: ValueReference;
  readonly idleLimitMs: number;
  readonly received: ReplayWindow;
  caller: ProvenCaller | undefined;
  messagesSent: number;
  lastUsedAt: number;
}

export interface Challenge {
  /** The challenged request, in clear. */
  readonly request: Buffer;
  readonly requestId: number;
  readonly digest: RequestDigest;
  readonly nonce: Buffer;
  readonly issuedAt: number;
  /** What was wrong with the request's own MAC. */
  readonly macRefusal: Refusal | undefined;
  state: 'open' | 'answering' | 'answered';
}

const SWEEP_INTERVAL_MS = 30_000;
/** A late answer is told that it is late for this long, and after that its id is unknown. */
const CHALLENGE_MEMORY_MS = 60_000;

/** Checks a request's MAC and uses up its counter. */
export function checkMac(session: ServerSession, message: Message): Refusal | undefined {
  if (message.credential.length === 0) return refuse('invalidCredential', 'The request has no session MAC.');
  const counter = verifyMessageMac(message, session.key);
  const hasCounters = session.version >= version(2, 5);
  // An older version's MAC covers less.
  if (counter === undefined || (hasCounters && message.version < session.version)) {
    return refuse('invalidSessionKey', 'The session MAC is wrong.');
  }
  if (hasCounters && !session.received.accept(counter)) {
    return refuse('sessionMessageRejected', 'The message was seen before, or is too old.');
  }
  return undefined;
}

export class Sessions {
  readonly challenges = new FairTable<number, Challenge>({
    entries: 10_000,
    entriesPerSender: 2000,
    bytes: 16 << 20,
    assured: 64,
  });
  private readonly config: ServiceSettings;
  // Apart, so that no flood of set-ups can end an authenticated session.
  private readonly unproven = new FairTable<number, ServerSession>({
    entries: 4000,
    entriesPerSender: 1000,
    assured: 16,
    bytes: Infinity,
  });
  private readonly proven = new FairTable<number, ServerSession>({
    entries: 10_000,
    entriesPerSender: 5000,
    bytes: 32 << 20,
  });
  private readonly setUps = new WorkQueue({ running: 1, waiting: 256 });

  constructor(config: ServiceSettings) {
    this.config = config;
    setInterval(() => this.sweep(), SWEEP_INTERVAL_MS).unref();
  }

  find(id: number): ServerSession | undefined {
    const session = this.proven.get(id) ?? this.unproven.get(id);
    if (!session) return undefined;
    if (isIdle(session)) {
      this.end(id);
      return undefined;
    }
    session.lastUsedAt = Date.now();
    return session;
  }

  newId(): number {
    for (;;) {
      const id = randomInt(1, 2 ** 31);
      if (!(this.proven.get(id) ?? this.unproven.get(id) ?? this.challenges.get(id))) return id;
    }
  }

  async setUp(request: SessionSetup, replyVersion: number, sender: string): Promise<{ id: number; reply: Reply }> {
    const refusal = (reason: string): { id: number; reply: Reply } => ({
      id: 0,
      reply: refuse('sessionFailed', reason),
    });
    if (request.mode !== DIFFIE_HELLMAN_MODE) return refusal('This server sets up sessions by Diffie-Hellman only.');
    if (checkNameLength(request.identity.handle)) return refusal('The name of the identity is too long.');
    const cipher = replyVersion < version(2, 4) ? Cipher.des : this.config.encryption_alg;
    try {
      const peer = decodeDhKey(request.publicKey);
      const { own, key } = await this.setUps.run(async () => {
        const startedAt = performance.now();
        const own = generateDhKey(peer);
        const key = ownCopy(agreeOnKey(own, peer, cipher));
        // The arithmetic blocks the event loop, so everyone else gets as much time again.
        await sleep(performance.now() - startedAt);
        return { own, key };
      }, sender);
      const id = this.newId();
      const idleLimitMs = Math.min(request.timeoutSeconds * 1000 || Infinity, this.config.max_session_time);
      const fresh = { received: new ReplayWindow(), caller: undefined, messagesSent: 0, lastUsedAt: Date.now() };
      this.unproven.set(
        id,
        { id, cipher, key, version: replyVersion, identity: request.identity, idleLimitMs, ...fresh },
        sender,
      );
      return {
        id,
        reply: { kind: 'session', mode: request.mode, data: encodeSessionOffer(cipher, own, replyVersion) },
      };
    } catch (error) {
      if (error instanceof MalformedError) return refusal(error.message);
      throw error;
    }
  }

  authenticate(session: ServerSession, caller: ProvenCaller): void {
    if (this.unproven.get(session.id) !== session) return;
    session.caller = caller;
    this.unproven.delete(session.id);
    this.proven.set(session.id, session, caller.account, sizeOfProof(caller));
  }

  end(id: number): void {
    for (const table of [this.proven, this.unproven, this.challenges]) table.delete(id);
  }

  private sweep(): void {
    this.proven.deleteWhere(isIdle);
    this.unproven.deleteWhere(isIdle);
    this.challenges.deleteWhere(
      ({ issuedAt }) => Date.now() - issuedAt > this.config.max_auth_time + CHALLENGE_MEMORY_MS,
    );
  }
}

function isIdle(session: ServerSession): boolean {
  return Date.now() - session.lastUsedAt > session.idleLimitMs;
}
