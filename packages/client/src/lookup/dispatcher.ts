import {
  Flag,
  foldCase,
  HdlError,
  isRecordWrite,
  type ListRequest,
  type MaybePromise,
  type Operation,
  type ResolveRequest,
  ResponseCode,
  refuse,
  type Site,
  serviceNeeded,
  toBarePrefix,
} from '@hdl/core';
import type { ServerResponse } from '../exchange/call.ts';
import type { SendOptions, SingleRequest } from '../resolver-types.ts';
import { fingerprintOf, flagsOf, type NetworkSettings, SiteClient } from '../routing/site-client.ts';
import { type DatedAnswer, ResolutionCache } from './cache.ts';
import { Locator, type LocatorParts, type Search, type Service } from './locator.ts';
import { SharedWork } from './shared-work.ts';

const MAX_RECURSION_COUNT = 40;

export interface DispatcherParts extends Omit<LocatorParts, 'resolve'> {
  readonly network: NetworkSettings;
  /** All requests go here, and referrals are not followed. */
  readonly namedSites: readonly Site[] | undefined;
  /** Sees each answer that comes over the network. */
  observe?(request: Operation, flags: number, answer: ServerResponse): void;
}

/** Takes a request to the service of its handle, by way of the cache, prefix look-ups and referrals. */
export class Dispatcher {
  readonly siteClient: SiteClient;
  private readonly parts: DispatcherParts;
  private readonly locator: Locator;
  private readonly cache = new ResolutionCache();
  /** Single hops are shared, not whole searches: searches that need each other would wait for ever. */
  private readonly hops = new SharedWork<ServerResponse>();

  constructor(parts: DispatcherParts) {
    this.parts = parts;
    this.siteClient = new SiteClient(parts.network);
    this.locator = new Locator({ ...parts, resolve: (request, search) => this.resolve(request, search) });
  }

  async exchange(request: SingleRequest, options: SendOptions): Promise<ServerResponse> {
    options.signal?.throwIfAborted();
    const search = this.begin(options);
    if (request.kind === 'resolve' && !options.sites && !options.bulk) return this.resolve(request, search);
    if (!isRecordWrite(request)) return this.pursue(request, search);
    const written = foldCase(request.handle);
    this.forget(written);
    try {
      return await this.pursue(request, search);
    } finally {
      this.forget(written);
    }
  }

  /** The handle's own sites, never those of a caching resolver. */
  async sitesFor(handle: string, options: SendOptions): Promise<readonly Site[]> {
    return options.sites ?? this.parts.namedSites ?? (await this.locator.locate(handle, this.begin(options))).sites;
  }

  /** A list of a prefix's handles comes from the service of those handles, not from that of the prefix handle. */
  sitesForList(request: ListRequest, options: SendOptions): Promise<readonly Site[]> {
    return this.sitesFor(request.kind === 'listHandles' ? `${toBarePrefix(request.handle)}/` : '/', options);
  }

  pipelineFor(request: SingleRequest, options: SendOptions): object | undefined {
    const sites = options.sites ?? this.parts.namedSites ?? this.locator.known(handleOf(request), options)?.sites;
    return sites && this.siteClient.pipelineFor(sites, request, options);
  }

  /** Sets one deadline for all the steps of a search. Named sites take a single step. */
  private begin(options: SendOptions): Search {
    if (options.sites || this.parts.namedSites) return options;
    return { deadline: performance.now() + this.parts.network.deadlineMs, ...options };
  }

  private forget(foldedHandle: string): void {
    this.cache.forget(foldedHandle);
    this.hops.detach(foldedHandle);
    this.locator.forget(foldedHandle);
  }

  private async resolve(request: ResolveRequest, search: Search): Promise<DatedAnswer> {
    const flags = flagsOf(search);
    const certified = (flags & Flag.certify) !== 0;
    // These ask about one server or one view of the record, which says nothing about what others would get.
    if (flags & Flag.doNotRefer || search.serverPosition !== undefined) {
      return { ...(await this.pursue(request, search)), expires: 0 };
    }
    const mayBeOld = flags & Flag.publicOnly && !(flags & Flag.authoritative);
    const cached = mayBeOld ? this.cache.get(request, certified) : undefined;
    return cached ?? this.cache.fill(request, certified, () => this.pursue(request, search));
  }

  /** With a known service the request is on its way before this returns, which keeps writes in call order. */
  private async pursue(request: SingleRequest, search: Search): Promise<ServerResponse> {
    const followsReferrals = !search.sites && !this.parts.namedSites;
    const located = this.serviceFor(request, search);
    const service = located instanceof Promise ? await located : located;
    const referredTo = new Set<string>();
    for (let { sites } = service, step = search; ; ) {
      const answer = await this.hop(sites, request, step);
      const { reply } = answer;
      this.parts.observe?.(request, flagsOf(step), answer);
      if (reply.kind !== 'referral' || !followsReferrals) return finish(answer, service);

      const recursionCount = (step.recursionCount ?? 0) + 1;
      step = { ...step, recursionCount, spent: step.spent ?? { lookups: 0 } };
      sites = await this.locator.referredTo(reply, step);
      const key = sitesKey(sites);
      if (referredTo.has(key) || recursionCount >= MAX_RECURSION_COUNT) throw referralLoop(handleOf(request));
      referredTo.add(key);
    }
  }

  private serviceFor(request: SingleRequest, search: Search): MaybePromise<Service> {
    const relayable = flagsOf(search) & Flag.publicOnly && serviceNeeded(request) !== 'admin';
    const sites = search.sites ?? this.parts.namedSites ?? (relayable ? this.parts.routes.cachingResolver : undefined);
    return sites ? { sites, expires: 0 } : this.locator.locate(handleOf(request), search);
  }

  private hop(sites: readonly Site[], request: SingleRequest, search: Search): Promise<ServerResponse> {
    const flags = flagsOf(search);
    // An authoritative answer must not be older than its request.
    const shareable = request.kind === 'resolve' && flags & Flag.publicOnly && !(flags & Flag.authoritative);
    if (!shareable || search.sites || search.bulk) return this.siteClient.ask(sites, request, search);
    const key = JSON.stringify([request, flags, search.recursionCount, search.serverPosition, sitesKey(sites)]);
    const start = (signal: AbortSignal): Promise<ServerResponse> =>
      this.siteClient.ask(sites, request, { ...search, signal });
    return this.hops.join(foldCase(request.handle), key, start, search.signal);
  }
}

function handleOf(request: Operation): string {
  return 'handle' in request ? request.handle : '/';
}

function sitesKey(sites: readonly Site[]): string {
  return sites.map(fingerprintOf).sort().join();
}

function finish(answer: ServerResponse, { notice }: Service): ServerResponse {
  const { reply } = answer;
  if (reply.kind === 'challenge') return { ...answer, reply: refuse('authenticationNeeded') };
  if (!notice || reply.kind !== 'refusal' || reply.code !== ResponseCode.handleNotFound) return answer;
  return { ...answer, reply: { ...reply, message: `${reply.message} ${notice}`.trim() } };
}

function referralLoop(handle: string): HdlError {
  return new HdlError('REFERRAL_LOOP', `The referrals for ${handle} go round in a loop.`, {
    remedy: 'The HS_SITE.PREFIX or HS_SERV.PREFIX values of a prefix above it must be corrected.',
  });
}
