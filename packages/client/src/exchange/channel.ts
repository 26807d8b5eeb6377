import { setMaxListeners } from 'node:events';
import { Flag, HdlError, hasCode, isWrite, messageOf, ResponseCode } from '@hdl/core';
import type { Credentials } from '@hdl/core/node';
import { describeEndpoint, type Endpoint } from '../transport/endpoint.ts';
import type { Link } from '../transport/link.ts';
import { openLink } from '../transport/open-link.ts';
import { Call, type ClientSession, type Question, type ServerResponse, type Trace, versionFor } from './call.ts';
import { setUpSession } from './session.ts';

const MAX_PIPELINED = 512;
const MAX_CONNECTIONS = 16;
/** Handle.Net refuses a message that about 200 later ones have overtaken. */
const MAX_OVERTAKING = 150;
/** A write on a connection that the server is just closing could not be repeated, so an idle one is not trusted for long. */
const MAX_IDLE_MS = 1000;
const MAX_CHALLENGES = 2;
const MAX_SESSIONS_PER_REQUEST = 3;

export interface ChannelOptions {
  readonly credentials: Credentials | undefined;
  readonly useSession: boolean;
  readonly maxVersion: number | undefined;
  readonly timeoutMs: number;
  readonly trace: Trace | undefined;
}

/** An answer, with what is needed to read on after it. */
export interface Delivery {
  readonly answer: ServerResponse;
  readonly call: Call;
  readonly link: Link;
}

export interface Submission {
  readonly question: Question;
  /** More follows the reply, so the request gets a connection of its own, which the caller closes. */
  readonly ownLink: boolean;
  readonly signal: AbortSignal | undefined;
}

interface Job {
  readonly submission: Submission;
  readonly order: number;
  sessionsLost: number;
  counter: number;
  mayHaveRun: boolean;
  resolve(delivery: Delivery): void;
  reject(error: unknown): void;
}

/**
 * One identity's conversation with one server. Requests go one at a time until the session is authenticated, and then
 * pipelined if the server keeps connections alive, or else on parallel connections. The first failure ends the channel.
 */
export class Channel {
  readonly endpoint: Endpoint;
  private readonly options: ChannelOptions;
  private readonly waiting: Job[] = [];
  private readonly running = new Set<Job>();
  private readonly links = new Set<Link>();
  private lent: Link[] = [];
  private session: ClientSession | undefined;
  /** The connection for the next request. */
  private kept: Link | undefined;
  private idleSince = 0;
  /** Unknown until the first reply. */
  private keepsAlive: boolean | undefined;
  private jobCount = 0;
  private readonly ended = new AbortController();

  constructor(endpoint: Endpoint, options: ChannelOptions) {
    this.endpoint = endpoint;
    this.options = options;
    // Each connection that is being opened listens to the signal.
    setMaxListeners(0, this.ended.signal);
  }

  get isOpen(): boolean {
    return !this.ended.signal.aborted;
  }

  /** Whether requests run in the order in which they are submitted. */
  get inOrder(): boolean {
    return this.keepsAlive === true && this.isOpen;
  }

  get version(): number {
    return versionFor(this.endpoint, this.session, this.options.maxVersion);
  }

  /** Shows that the server is there, without sending anything that would change a handle. */
  async open(signal: AbortSignal): Promise<this> {
    if (this.options.useSession) await this.renewSession(signal);
    else this.keep(await this.connect(signal));
    return this;
  }

  /** Fails with the code `UNREACHABLE` only if the request can safely be sent elsewhere. */
  submit(submission: Submission): Promise<Delivery> {
    return new Promise((resolve, reject) => {
      const order = this.jobCount++;
      this.waiting.push({ submission, order, sessionsLost: 0, counter: 0, mayHaveRun: false, resolve, reject });
      this.advance();
    });
  }

  /** Lets go of the idle connection. Requests under way finish. */
  rest(): void {
    if (this.running.size === 0 && this.kept) this.drop(this.kept);
  }

  close(reason: unknown): void {
    this.ended.abort(reason);
    this.advance();
    for (const link of [...this.links, ...this.lent]) link.close(reason);
  }

  private advance(): void {
    if (!this.isOpen) for (const job of this.waiting.splice(0)) job.reject(this.explain(job, this.ended.signal.reason));
    if (this.kept && this.running.size === 0 && performance.now() - this.idleSince > MAX_IDLE_MS) this.rest();
    while (this.waiting.length > 0 && this.hasRoom()) {
      const job = this.waiting.shift() as Job;
      this.running.add(job);
      void this.run(job);
    }
  }

  private hasRoom(): boolean {
    if (this.running.size === 0) return true;
    const { credentials, useSession } = this.options;
    const settled = credentials ? this.session?.authenticated : this.session || !useSession;
    if (this.keepsAlive === undefined || !settled) return false;
    if (this.keepsAlive) return this.running.size < MAX_PIPELINED && this.kept?.isOpen === true;
    const [oldest] = this.running;
    const overtaken = (this.session?.counter ?? 0) - (oldest?.counter ?? 0);
    return this.running.size < MAX_CONNECTIONS && overtaken < MAX_OVERTAKING;
  }

  private async run(job: Job): Promise<void> {
    try {
      const delivery = await this.converse(job);
      if (delivery) job.resolve(delivery);
      else this.requeue(job);
    } catch (error) {
      if (error === job.submission.signal?.reason || hasCode(error, 'TOO_LARGE')) job.reject(error);
      else this.fail(job, error);
    }
    this.running.delete(job);
    if (this.running.size === 0) this.idleSince = performance.now();
    if (this.running.size === 0 && !this.isOpen) for (const link of this.links) this.drop(link);
    this.advance();
  }

  /** Gives nothing if the server has lost the session, and so has not carried out the request. */
  private async converse(job: Job): Promise<Delivery | undefined> {
    const { credentials, useSession, maxVersion, trace } = this.options;
    const { question, ownLink, signal } = job.submission;
    if (useSession && !this.session) await this.renewSession(this.ended.signal);
    const { request, recursionCount } = question;
    const { session } = this;
    const alone = !session?.authenticated;
    const asksToKeep = this.endpoint.protocol === 'TCP' && !ownLink;
    const flags = asksToKeep ? question.flags | Flag.keepAlive : question.flags;
    const call = new Call(this.endpoint, { request, flags, recursionCount, maxVersion }, session, trace);
    job.counter = call.counter;

    for (let challenges = 0; ; challenges++) {
      const link = this.kept?.isOpen && !ownLink ? this.kept : await this.connect(this.ended.signal);
      const answer = await this.transmit(job, call, link);
      const { reply, message } = answer;
      const challenged = reply.kind === 'challenge';
      const lost = session && (message.responseCode >= ResponseCode.sessionUnknown || (challenged && !alone));
      if (ownLink) this.lend(link, answer, signal);
      else this.release(link, message.flags);
      if (lost || challenged) job.mayHaveRun = false;

      if (lost && this.session === session) this.session = undefined;
      if (lost && ++job.sessionsLost < MAX_SESSIONS_PER_REQUEST) return undefined;
      if (session && challenges > 0 && message.responseCode === ResponseCode.success) session.authenticated = true;
      if (!challenged || !credentials || lost || challenges === MAX_CHALLENGES) return { answer, call, link };
      await call.prove(answer, reply.nonce, credentials);
    }
  }

  private transmit(job: Job, call: Call, link: Link): Promise<ServerResponse> {
    const { signal } = job.submission;
    if (signal?.aborted && link !== this.kept) this.drop(link);
    signal?.throwIfAborted();
    job.mayHaveRun = true;
    return call.send(link);
  }

  private async renewSession(signal: AbortSignal): Promise<void> {
    this.session = await setUpSession(this.endpoint, { ...this.options, identity: this.options.credentials, signal });
  }

  private async connect(signal: AbortSignal): Promise<Link> {
    const link = await openLink(this.endpoint, { timeoutMs: this.options.timeoutMs, repeatable: false, signal });
    this.links.add(link);
    return link;
  }

  private release(link: Link, replyFlags: number): void {
    this.keepsAlive ||= this.endpoint.protocol === 'TCP' && (replyFlags & Flag.keepAlive) !== 0;
    if (this.keepsAlive && replyFlags & Flag.keepAlive) this.keep(link);
    else if (link !== this.kept || this.running.size === 1) this.drop(link);
  }

  /** The caller reads on from a connection of its own, unless nothing follows or it has given up. */
  private lend(link: Link, { reply }: ServerResponse, signal: AbortSignal | undefined): void {
    this.links.delete(link);
    if (reply.kind === 'refusal' || reply.kind === 'challenge' || signal?.aborted) link.close();
    this.lent = [...this.lent, link].filter(({ isOpen }) => isOpen);
  }

  private keep(link: Link): void {
    if (link === this.kept) return;
    if (this.kept) this.drop(this.kept);
    this.kept = link;
    this.idleSince = performance.now();
  }

  private drop(link: Link): void {
    link.close();
    this.links.delete(link);
    if (link === this.kept) this.kept = undefined;
  }

  private requeue(job: Job): void {
    const later = this.waiting.findIndex((other) => other.order > job.order);
    this.waiting.splice(later < 0 ? this.waiting.length : later, 0, job);
  }

  /** Requests on other connections are left to finish, since their replies may still come. */
  private fail(job: Job, error: unknown): void {
    this.ended.abort(error);
    this.advance();
    job.reject(this.explain(job, error));
  }

  private explain({ submission, mayHaveRun }: Job, cause: unknown): unknown {
    if (!(cause instanceof HdlError)) return cause;
    const reason = `${describeEndpoint(this.endpoint)}: ${messageOf(cause)}`;
    if (!mayHaveRun || !isWrite(submission.question.request)) {
      return cause.code === 'CLOSED'
        ? cause
        : new HdlError('UNREACHABLE', `The request failed at ${reason}.`, { cause });
    }
    return new HdlError('OUTCOME_UNKNOWN', `The write was sent, but may or may not have been made (${reason}).`, {
      cause,
      remedy: 'Look at the handle before you repeat the write.',
    });
  }
}
