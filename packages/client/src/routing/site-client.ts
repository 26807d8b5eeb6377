import { createHash } from 'node:crypto';
import {
  andThen,
  encodeSite,
  Flag,
  HdlError,
  hasCode,
  isWrite,
  type MaybePromise,
  type Operation,
  type ProtocolName,
  ResponseCode,
  type Site,
  serviceNeeded,
} from '@hdl/core';
import type { Credentials } from '@hdl/core/node';
import { LRUCache } from 'lru-cache';
import { unlessAborted } from '../abort.ts';
import { askOnce } from '../exchange/ask-once.ts';
import { DEFAULT_FLAGS, type Question, type ServerResponse, type Trace } from '../exchange/call.ts';
import { Channel, type Delivery } from '../exchange/channel.ts';
import type { SendOptions } from '../resolver-types.ts';
import type { Endpoint } from '../transport/endpoint.ts';
import { endpointsOf, filterByKeywords, type Needs, positionIn } from './endpoints.ts';
import { race } from './race.ts';
import { Ranking, type RankingOptions } from './ranking.ts';

const MAX_CHANNELS = 256;
/** A channel lasts, and only TCP pipelines, so a busy server's TCP port is worth waiting for. */
const CHANNEL_HEAD_START_MS = 2000;
const READ_PROTOCOLS: readonly ProtocolName[] = ['UDP', 'TCP', 'HTTP', 'HTTPS'];
const STREAM_PROTOCOLS: readonly ProtocolName[] = ['TCP', 'HTTP', 'HTTPS'];
/** A lost datagram would leave a write in doubt, so UDP comes last. */
const CHANNEL_PROTOCOLS: readonly ProtocolName[] = [...STREAM_PROTOCOLS, 'UDP'];
const SETBACKS: readonly number[] = [ResponseCode.serverError, ResponseCode.tooBusy, ResponseCode.notResponsible];
const MULTI_PART: readonly Operation['kind'][] = ['listHandles', 'listPrefixes', 'retrieveTransactions', 'dump'];

export interface NetworkSettings extends RankingOptions {
  /** To connect, and for each read. */
  readonly timeoutMs: number;
  /** For finding a server that answers, look-ups and referrals included. */
  readonly deadlineMs: number;
  readonly udp: boolean;
  readonly keywords: readonly string[];
  readonly localAddresses: ReadonlyMap<string, string>;
  readonly trace: Trace | undefined;
}

export interface DeliveryOptions extends SendOptions {
  /** On the clock of `performance.now()`. */
  readonly deadline?: number | undefined;
}

/** Takes a request to the best server of some sites. It looks nothing up and follows no referral. */
export class SiteClient {
  private readonly settings: NetworkSettings;
  private readonly ranking: Ranking;
  private readonly closed = new AbortController();
  private readonly channels = new LRUCache<string, MaybePromise<Channel>>({
    max: MAX_CHANNELS,
    dispose: (channel) => channel instanceof Channel && channel.rest(),
  });

  constructor(settings: NetworkSettings) {
    this.settings = settings;
    this.ranking = new Ranking(settings);
  }

  ask(sites: readonly Site[], request: Operation, options: DeliveryOptions): Promise<ServerResponse> {
    const credentials = mayBeChallenged(request, options) ? options.credentials : undefined;
    if (credentials || serviceNeeded(request) === 'admin' || flagsOf(options) & Flag.encrypt) {
      const sending = credentials === options.credentials ? options : { ...options, credentials };
      return this.deliver(sites, request, sending).then(({ answer }) => answer);
    }
    // What is left is anonymous and harmless, and so may be sent to several servers at once.
    return options.bulk ? this.readInBulk(sites, request, options) : this.read(sites, request, options);
  }

  /** Sends on a channel. A request that cannot have been carried out gets a second chance, at any of the sites. */
  deliver(sites: readonly Site[], request: Operation, options: DeliveryOptions): Promise<Delivery> {
    const { signal } = options;
    const submission = { question: questionOf(request, options), ownLink: MULTI_PART.includes(request.kind), signal };
    const submit = (channel: Channel): Promise<Delivery> => channel.submit(submission);
    const submitAgain = (error: unknown): MaybePromise<Delivery> => {
      if (!hasCode(error, 'UNREACHABLE')) throw error;
      return andThen(this.channelFor(sites, request, { ...options, deadline: undefined }), submit);
    };
    const delivery = andThen(this.channelFor(sites, request, options), (channel) => submit(channel).catch(submitAgain));
    return unlessAborted(Promise.resolve(delivery), signal);
  }

  channelFor(sites: readonly Site[], request: Operation, options: DeliveryOptions): MaybePromise<Channel> {
    const key = channelKey(sites, request, options);
    const known = this.channels.get(key);
    if (known instanceof Promise || known?.isOpen) return known;
    const opening = this.openChannel(sites, request, options);
    this.channels.set(key, opening);
    opening.then(
      (channel) => this.channels.set(key, channel),
      () => this.channels.delete(key),
    );
    return opening;
  }

  pipelineFor(sites: readonly Site[], request: Operation, options: SendOptions): object | undefined {
    const channel = this.channels.peek(channelKey(sites, request, options));
    return channel instanceof Channel && channel.inOrder ? channel : undefined;
  }

  close(): void {
    const reason = new HdlError('CLOSED', 'The client has been closed.');
    this.closed.abort(reason);
    for (const channel of this.channels.values()) if (channel instanceof Channel) channel.close(reason);
  }

  /** What the shared connection cannot answer is asked for in the usual way, at every site and protocol. */
  private async readInBulk(
    sites: readonly Site[],
    request: Operation,
    options: DeliveryOptions,
  ): Promise<ServerResponse> {
    try {
      const { answer } = await this.deliver(sites, request, { ...options, credentials: undefined });
      if (!SETBACKS.includes(answer.message.responseCode)) return answer;
    } catch (error) {
      if (!hasCode(error, 'UNREACHABLE')) throw error;
    }
    return this.read(sites, request, { ...options, deadline: undefined });
  }

  private async read(sites: readonly Site[], request: Operation, options: DeliveryOptions): Promise<ServerResponse> {
    const { timeoutMs, trace } = this.settings;
    const question = questionOf(request, options);
    const answer = await race(this.endpointsFor(sites, request, options, READ_PROTOCOLS), {
      attempt: (endpoint, signal) => askOnce(endpoint, question, { timeoutMs, trace, signal }),
      setback: ({ message }) => SETBACKS.find((code) => code === message.responseCode),
      deadline: this.deadlineOf(options),
      signals: [options.signal, this.closed.signal],
      ranking: this.ranking,
    });
    if (needsPrimary(request, options)) this.ranking.servedAsPrimary(answer.endpoint);
    return answer;
  }

  private async openChannel(sites: readonly Site[], request: Operation, options: DeliveryOptions): Promise<Channel> {
    const { timeoutMs, trace } = this.settings;
    const { credentials, maxVersion } = options;
    const channelOptions = { credentials, maxVersion, useSession: usesSession(options), timeoutMs, trace };
    const protocols = MULTI_PART.includes(request.kind) ? STREAM_PROTOCOLS : CHANNEL_PROTOCOLS;
    const endpoints = this.endpointsFor(sites, request, options, protocols);
    // Without a session, opening a UDP socket shows nothing about the server, and would win over every real failure.
    const provable = endpoints.filter(({ protocol }) => protocol !== 'UDP' || channelOptions.useSession);
    const channel = await race(provable.length > 0 ? provable : endpoints, {
      attempt: (endpoint, signal) => new Channel(endpoint, channelOptions).open(signal),
      discard: (late) => late.rest(),
      protocolHeadStartMs: CHANNEL_HEAD_START_MS,
      deadline: this.deadlineOf(options),
      signals: [this.closed.signal],
      ranking: this.ranking,
    });
    if (needsPrimary(request, options)) this.ranking.servedAsPrimary(channel.endpoint);
    return channel;
  }

  private endpointsFor(
    sites: readonly Site[],
    request: Operation,
    options: SendOptions,
    allowed: readonly ProtocolName[],
  ): Endpoint[] {
    const { udp, keywords, localAddresses } = this.settings;
    const protocols = allowed.filter((protocol) => udp || protocol !== 'UDP');
    const needs = { ...placeOf(request, options), service: serviceNeeded(request), protocols };
    const primaries = needsPrimary(request, options) ? sites.filter((site) => site.primary) : [];
    // With no primary among them a mirror is asked, and says for itself what it will not do.
    const chosen = filterByKeywords(primaries.length > 0 ? primaries : sites, keywords);
    const endpoints = chosen.flatMap((site) => endpointsOf(site, needs, localAddresses));
    if (endpoints.length === 0) {
      const kind = needs.service === 'admin' ? 'administration' : 'queries';
      throw new HdlError(
        'UNREACHABLE',
        `The site record offers no interface for ${kind} over ${protocols.join(', ')}.`,
      );
    }
    return this.ranking.order(endpoints, protocols, primaries.length > 0 || needs.service === 'admin');
  }

  private deadlineOf({ deadline }: DeliveryOptions): number {
    return deadline ?? performance.now() + this.settings.deadlineMs;
  }
}

export function flagsOf(options: SendOptions): number {
  return options.flags ?? DEFAULT_FLAGS;
}

function questionOf(request: Operation, options: SendOptions): Question {
  return { request, flags: flagsOf(options), recursionCount: options.recursionCount, maxVersion: options.maxVersion };
}

function placeOf(request: Operation, options: SendOptions): Pick<Needs, 'handle' | 'position'> {
  return { handle: 'handle' in request ? request.handle : '/', position: options.serverPosition };
}

function needsPrimary(request: Operation, options: SendOptions): boolean {
  return isWrite(request) || (flagsOf(options) & Flag.authoritative) !== 0;
}

function usesSession(options: SendOptions): boolean {
  return (flagsOf(options) & Flag.encrypt) !== 0 || (options.credentials !== undefined && options.session !== false);
}

function mayBeChallenged(request: Operation, options: SendOptions): boolean {
  return request.kind === 'resolve' ? !(flagsOf(options) & Flag.publicOnly) : serviceNeeded(request) === 'admin';
}

const fingerprints = new WeakMap<Site | Credentials, string>();
let identityCount = 0;

/** Equal for sites of equal content. */
export function fingerprintOf(site: Site): string {
  if (!fingerprints.has(site)) fingerprints.set(site, createHash('sha256').update(encodeSite(site)).digest('base64'));
  return fingerprints.get(site) as string;
}

function channelKey(sites: readonly Site[], request: Operation, options: SendOptions): string {
  const { credentials, maxVersion } = options;
  if (credentials && !fingerprints.has(credentials)) fingerprints.set(credentials, String(++identityCount));
  const purpose = needsPrimary(request, options) ? 'primary' : 'any';
  const place = placeOf(request, options);
  let key = `${credentials && fingerprints.get(credentials)} ${usesSession(options)} ${maxVersion} ${purpose} ${serviceNeeded(request)}`;
  for (const site of sites) key += ` ${fingerprintOf(site)} ${positionIn(site, place)}`;
  return key;
}
