// Which handles this server answers for.
import {
  andThen,
  Flag,
  foldCase,
  hasType,
  isPrefixHandle,
  isPublic,
  type MaybePromise,
  prefixHandleOf,
  type Referral,
  type Refusal,
  ResponseCode,
  refuse,
} from '@hdl/core';
import { serverPosition } from '@hdl/core/node';
import type { Store } from '@hdl/storage';
import type { ServerParts } from './parts.ts';

/** Real prefixes have a handful of parts. A stranger's name must not cost a look-up for each of thousands. */
const MAX_ANCESTORS = 32;
const DELEGATION_TYPES = ['HS_SITE.PREFIX', 'HS_NA_DELEGATE', 'HS_SERV.PREFIX'];

/** `0.NA/1.2.3` gives `0.NA/1.2` and `0.NA/1`. */
export function ancestorsOf(prefixHandle: string): string[] {
  const ancestors: string[] = [];
  let dot = prefixHandle.lastIndexOf('.');
  for (; dot > '0.NA/'.length && ancestors.length < MAX_ANCESTORS; dot = prefixHandle.lastIndexOf('.', dot - 1)) {
    ancestors.push(prefixHandle.slice(0, dot));
  }
  return ancestors;
}

/** Whether this site serves the handle. Homing `0.NA/0.NA/555` covers the handles `0.NA/555.*`. */
export function isServedBySite(store: Store, handle: string): MaybePromise<boolean> {
  const homed = store.isHomed(prefixHandleOf(handle));
  if (homed === true || !isPrefixHandle(handle)) return homed;
  return andThen(homed, (atRoot) => atRoot || hasHomedAncestor(store, handle));
}

async function hasHomedAncestor(store: Store, handle: string): Promise<boolean> {
  for (const ancestor of ancestorsOf(foldCase(handle))) if (await store.isHomed(`0.NA/${ancestor}`)) return true;
  return false;
}

export function isThisServersShare({ directory }: ServerParts, handle: string): boolean {
  return serverPosition(handle, directory.site.hashOption, directory.site.servers.length) === directory.position;
}

export function checkResponsible(parts: ServerParts, handle: string): MaybePromise<Refusal | undefined> {
  if (!isThisServersShare(parts, handle))
    return refuse('notResponsible', 'Another server of this site holds that handle.');
  const served = isServedBySite(parts.store, handle);
  return served === true ? undefined : andThen(served, (homed) => (homed ? undefined : notHomed()));
}

export function notHomed(): Refusal {
  return refuse('notResponsible', 'That prefix is not homed here. Its server admin can home it: see hdl home-na.');
}

export function mayRefer(handle: string, flags: number): boolean {
  return !(flags & Flag.doNotRefer) && isPrefixHandle(handle);
}

/** For a derived prefix that is not stored: the nearest ancestor that hands its derived prefixes to another service. */
export async function findPrefixReferral(store: Store, handle: string): Promise<Referral | undefined> {
  for (const ancestor of ancestorsOf(handle)) {
    const stored = (await store.read(ancestor))?.values ?? [];
    const values = stored.filter((value) => isPublic(value) && DELEGATION_TYPES.some((type) => hasType(value, type)));
    if (values.length > 0) return { kind: 'referral', code: ResponseCode.prefixReferral, handle: '', values };
  }
  return undefined;
}
