import { setTimeout as sleep } from 'node:timers/promises';
import {
  andThen,
  errorLine,
  Flag,
  foldCase,
  type HandleValue,
  HdlError,
  isAbsent,
  type MaybePromise,
  prefixHandleOf,
  type Referral,
  type ResolveRequest,
  ResponseCode,
  resolveRequest,
  responseCodeOf,
  type Site,
  toBarePrefix,
} from '@hdl/core';
import { LRUCache } from 'lru-cache';
import type { LocalRoutes } from '../config/directory.ts';
import { DEFAULT_FLAGS } from '../exchange/call.ts';
import type { ResolverOptions } from '../resolver-types.ts';
import { type DeliveryOptions, flagsOf } from '../routing/site-client.ts';
import { ABSENCE_MS, type DatedAnswer } from './cache.ts';
import {
  distinctSites,
  inactiveNotice,
  NAMESPACE_TYPE,
  PREFIX_SERVICE,
  ROOT_HANDLE,
  SERVICE,
  type ServiceTypes,
  serviceHandlesIn,
  sitesIn,
} from './service-values.ts';

const MAX_PREFIXES = 4096;
const MAX_SITES = 256;
const MAX_REMEMBERED_SITES = 16_384;
const MAX_SERVICE_DEPTH = 20;
const MAX_LOOKUPS = 200;
/** Once some sites are known, a service handle that is slow to resolve is waited for only this long. */
const STRAGGLER_MS = 2000;

/** One request's search for its service. */
export interface Search extends DeliveryOptions {
  /** The service handles that led here, folded. */
  readonly trail?: readonly string[];
  /** Shared by all branches of the search. */
  readonly spent?: { lookups: number };
}

export interface Service {
  readonly sites: readonly Site[];
  /** In milliseconds since 1970. */
  readonly expires: number;
  /** Set if the prefix is inactive. */
  readonly notice?: string | undefined;
}

export interface Root {
  readonly sites: readonly Site[];
  readonly values: readonly HandleValue[];
}

export interface LocatorParts {
  readonly routes: LocalRoutes;
  readonly localSites: ResolverOptions['localSites'];
  root(): Root;
  /** Called whenever a request is about to go to the sites of `root`. */
  onRootUse?(): void;
  resolve(request: ResolveRequest, search: Search): Promise<DatedAnswer>;
}

/** Finds the sites that hold a handle. */
export class Locator {
  private readonly parts: LocatorParts;
  private readonly services = new LRUCache<string, Service>({
    max: MAX_PREFIXES,
    maxSize: MAX_REMEMBERED_SITES,
    sizeCalculation: ({ sites }, key) => 1 + sites.length + (key.length >> 10),
  });
  /** The folded handles on which the remembered services rest. */
  private readonly sources = new LRUCache<string, true>({
    maxSize: 1 << 20,
    sizeCalculation: (_, key) => key.length + 64,
  });

  constructor(parts: LocatorParts) {
    this.parts = parts;
  }

  locate(handle: string, search: Search): MaybePromise<Service> {
    const prefixHandle = prefixHandleOf(handle);
    return andThen(this.ownSites(handle), (sites) => {
      if (sites) return permanent(sites);
      const known = this.knownElsewhere(handle, search);
      return known ? withSites(known, prefixHandle) : this.lookUpPrefix(prefixHandle, search);
    });
  }

  /** The service, if it takes no look-up to tell. */
  known(handle: string, search: Search): Service | undefined {
    const own = this.ownSites(handle);
    if (own instanceof Promise) return undefined;
    return own ? permanent(own) : this.knownElsewhere(handle, search);
  }

  private knownElsewhere(handle: string, search: Search): Service | undefined {
    const { byPrefix, forAllPrefixes } = this.parts.routes;
    const prefixHandle = prefixHandleOf(handle);
    const local = byPrefix.get(prefixHandle) ?? forAllPrefixes;
    if (local) return permanent(local);
    if (isRootHandle(handle)) return permanent(this.rootSites());
    const remembered = this.services.get(serviceKey(prefixHandle, search));
    return remembered && remembered.expires > Date.now() ? remembered : undefined;
  }

  async referredTo({ code, handle, values }: Referral, search: Search): Promise<readonly Site[]> {
    const types = code === ResponseCode.prefixReferral ? PREFIX_SERVICE : SERVICE;
    for (const candidate of new Set([types, SERVICE])) {
      const { sites } = await this.gather(values, candidate, search);
      if (sites.length > 0) return sites;
    }
    const sites = handle ? (await this.follow(handle, types, search, new Set())).sites : [];
    if (sites.length > 0) return sites;
    throw new HdlError(
      'SERVICE_NOT_FOUND',
      'Service not found: a server referred the request elsewhere, but to no site.',
    );
  }

  forget(foldedHandle: string): void {
    if (this.sources.delete(foldedHandle)) this.services.clear();
  }

  /** A server that is home to `0.NA/0.NA` is its own root. */
  private ownSites(handle: string): MaybePromise<readonly Site[] | undefined> {
    const { localSites } = this.parts;
    return andThen(
      localSites?.(prefixHandleOf(handle)),
      (sites) => sites ?? (isRootHandle(handle) ? localSites?.(ROOT_HANDLE) : undefined),
    );
  }

  private rootSites(): readonly Site[] {
    const local = this.parts.routes.byPrefix.get(ROOT_HANDLE);
    if (!local) this.parts.onRootUse?.();
    return local ?? this.parts.root().sites;
  }

  private async lookUpPrefix(prefixHandle: string, search: Search): Promise<Service> {
    const spent = search.spent ?? { lookups: 0 };
    let service = await this.readPrefix(prefixHandle, { ...search, spent }, 0);
    // A prefix that is new may not have reached the mirrors.
    if (service.sites.length === 0)
      service = await this.readPrefix(prefixHandle, { ...search, spent }, Flag.authoritative);
    // Within another search, service handles may have been passed over to avoid a circle.
    if (!search.trail) this.services.set(serviceKey(prefixHandle, search), service);
    return withSites(service, prefixHandle);
  }

  private async readPrefix(prefixHandle: string, search: Search, flags: number): Promise<Service> {
    const types = [...SERVICE.sites, ...SERVICE.handles, NAMESPACE_TYPE];
    const record = await this.read(prefixHandle, types, search, flags);
    const { sites, expires } = await this.gather(record.values, SERVICE, search);
    const rootValues = record.values.length > 0 ? this.parts.root().values : [];
    return {
      sites,
      expires: Math.min(record.expires, expires, sites.length > 0 ? expires : Date.now() + ABSENCE_MS),
      notice: inactiveNotice(toBarePrefix(prefixHandle), record.values, rootValues),
    };
  }

  /** The sites in some values, and those of the service handles that they name. */
  private async gather(
    values: readonly HandleValue[],
    types: ServiceTypes,
    search: Search,
    visited = new Set(search.trail),
  ): Promise<Service> {
    const found = [permanent(sitesIn(values, types))];
    const failures: unknown[] = [];
    const handles = serviceHandlesIn(values, types).slice(0, MAX_LOOKUPS);
    const branches = handles.map((handle) =>
      this.follow(handle, types, search, visited).then(
        (service) => found.push(service),
        (error) => failures.push(error),
      ),
    );
    await settleOrMoveOn(branches, () => found.some(({ sites }) => sites.length > 0));
    const sites = distinctSites(found.flatMap((service) => service.sites)).slice(0, MAX_SITES);
    if (sites.length === 0 && failures.length > 0) throw failures[0];
    const complete = found.length > handles.length;
    const expiries = [...found.map(({ expires }) => expires), ...(complete ? [] : [Date.now() + ABSENCE_MS])];
    return { sites, expires: Math.min(...expiries) };
  }

  private async follow(handle: string, types: ServiceTypes, search: Search, visited: Set<string>): Promise<Service> {
    const folded = foldCase(handle);
    if (folded === ROOT_HANDLE) return this.locate(ROOT_HANDLE, search);
    const trail = [...(search.trail ?? []), folded];
    if (visited.has(folded) || trail.length > MAX_SERVICE_DEPTH) return permanent([]);
    visited.add(folded);
    const deeper = { ...search, trail, recursionCount: (search.recursionCount ?? 0) + 1 };
    const record = await this.read(handle, [...types.sites, ...types.handles], { ...search, trail }, 0);
    const { sites, expires } = await this.gather(record.values, types, deeper, visited);
    return { sites, expires: Math.min(record.expires, expires) };
  }

  private async read(
    handle: string,
    types: readonly string[],
    { deadline, signal, trail, spent = { lookups: 0 }, ...search }: Search,
    extraFlags: number,
  ): Promise<{ readonly values: readonly HandleValue[]; readonly expires: number }> {
    if (++spent.lookups > MAX_LOOKUPS) {
      throw new HdlError('SERVICE_NOT_FOUND', `Service not found after ${MAX_LOOKUPS} look-ups of service handles.`);
    }
    this.sources.set(foldCase(handle), true);
    const flags = DEFAULT_FLAGS | (flagsOf(search) & Flag.certify) | extraFlags;
    const step = {
      flags,
      recursionCount: (search.recursionCount ?? 0) + 1,
      deadline,
      signal,
      spent,
      ...(trail && { trail }),
    };
    const { reply, expires } = await this.parts
      .resolve(resolveRequest(handle, { types }), step)
      .catch((error: unknown) => {
        if (!(error instanceof HdlError) || error.code !== 'UNREACHABLE') throw error;
        throw lookUpFailed(handle, error.message, error);
      });
    if (reply.kind === 'values') return { values: reply.values, expires };
    const code = responseCodeOf(reply);
    if (isAbsent(code)) return { values: [], expires };
    throw lookUpFailed(handle, errorLine({ code, message: reply.kind === 'refusal' ? reply.message : '' }));
  }
}

function isRootHandle(handle: string): boolean {
  return /^0[./]/.test(handle) || !handle.includes('/');
}

function lookUpFailed(handle: string, reason: string, cause?: HdlError): HdlError {
  return new HdlError('UNREACHABLE', `${handle} could not be looked up: ${reason}`, { cause, remedy: cause?.remedy });
}

function permanent(sites: readonly Site[]): Service {
  return { sites, expires: Number.POSITIVE_INFINITY };
}

/** Sites from an uncertified look-up hold keys that nobody has vouched for. */
function serviceKey(prefixHandle: string, search: Search): string {
  return `${flagsOf(search) & Flag.certify} ${prefixHandle}`;
}

function withSites(service: Service, prefixHandle: string): Service {
  if (service.sites.length > 0) return service;
  const message = `Service not found: ${prefixHandle} does not exist or names no site.`;
  throw new HdlError('SERVICE_NOT_FOUND', service.notice ? `${message} ${service.notice}` : message, {
    remedy: service.notice
      ? undefined
      : 'Check the prefix. A service that the root does not know is reached by naming its site.',
  });
}

async function settleOrMoveOn(branches: readonly Promise<unknown>[], hasEnough: () => boolean): Promise<void> {
  const unsettled = new Set(branches);
  for (const branch of branches) void branch.then(() => unsettled.delete(branch));
  while (unsettled.size > 0 && !hasEnough()) await Promise.race(unsettled);
  if (unsettled.size > 0) await Promise.race([Promise.all(unsettled), sleep(STRAGGLER_MS, undefined, { ref: false })]);
}
