// Finds the keys, groups and prefix records on which access depends, here or at their own service.

import { type Resolver, type SendOptions, valuesIn } from '@hdl/client';
import {
  Flag,
  filterValues,
  type HandleValue,
  type Reply,
  type ResolveRequest,
  ResponseCode,
  resolveRequest,
  responseCodeOf,
  type ValueFilter,
  type VerifyRequest,
} from '@hdl/core';
import { WorkQueue } from '../limits/work-queue.ts';
import type { ServerParts } from './parts.ts';
import { isServedBySite, isThisServersShare } from './responsibility.ts';

/** A request that waits for another service is answered before its client gives up. */
const LOOKUP_DEADLINE_MS = 15_000;
export const CERTIFIED_AND_PUBLIC = Flag.certify | Flag.publicOnly | Flag.recursive | Flag.cacheCertify;

export type Holder =
  | { readonly kind: 'here' }
  | { readonly kind: 'elsewhere'; readonly resolver: Resolver }
  /** An independent service knows nothing beyond its own prefixes. */
  | { readonly kind: 'nobody' };

export async function holderOf(parts: ServerParts, handle: string): Promise<Holder> {
  const inSite = await isServedBySite(parts.store, handle);
  if (inSite && isThisServersShare(parts, handle)) return { kind: 'here' };
  const resolver = inSite ? parts.siteResolver : parts.resolver;
  return resolver ? { kind: 'elsewhere', resolver } : { kind: 'nobody' };
}

const lookupsUnderWay = new WorkQueue({ running: 2048, waiting: 0 });

/** Bounded in number and in time, since strangers can cause it. */
export function askElsewhere(
  resolver: Resolver,
  request: ResolveRequest | VerifyRequest,
  options: SendOptions,
): Promise<Reply> {
  return lookupsUnderWay.run(() => resolver.send(request, { ...options, signal: lookupDeadline() }));
}

export function lookupDeadline(): AbortSignal {
  return AbortSignal.timeout(LOOKUP_DEADLINE_MS);
}

/** Values stored here count whatever their permissions; others must be public. Throws if their service cannot say. */
export async function lookUp(
  parts: ServerParts,
  holder: Holder,
  handle: string,
  filter: ValueFilter,
): Promise<readonly HandleValue[]> {
  if (holder.kind === 'nobody') return [];
  if (holder.kind === 'here') return filterValues((await parts.store.read(handle))?.values ?? [], filter);
  // A sibling server's keys and groups are this site's own, so a change to them must count at once.
  const flags =
    CERTIFIED_AND_PUBLIC |
    (holder.resolver === parts.siteResolver && parts.directory.site.primary ? Flag.authoritative : 0);
  const reply = await askElsewhere(holder.resolver, resolveRequest(handle, filter), { flags });
  // A key or group at a service that disowns its prefix admits nobody, and is no reason to fail the request.
  return responseCodeOf(reply) === ResponseCode.notResponsible ? [] : filterValues(valuesIn(reply) ?? [], filter);
}
