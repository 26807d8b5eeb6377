// Homing, and the lists of prefixes and of their handles.

import {
  checkPrefixForm,
  foldCase,
  type HomeRequest,
  isPrefixHandle,
  Right,
  refuse,
  toBarePrefix,
  toPrefixHandle,
} from '@hdl/core';
import type { Store } from '@hdl/storage';
import type { Access } from './access.ts';
import type { ServerParts } from './parts.ts';
import { notHomed } from './responsibility.ts';
import type { Call, Listing, Outcome } from './types.ts';
import { authorOf, checkWritable } from './writes.ts';

export const NO_LISTING = refuse('notSupported', 'This server does not list handles (allow_list_hdls).');

export async function changeHoming(
  parts: ServerParts,
  access: Access,
  request: HomeRequest,
  call: Call,
): Promise<Outcome> {
  const refusal =
    checkWritable(parts) ??
    checkPrefixForm(request) ??
    (await access.checkList(call, parts.directory.settings.home_only_admins));
  if (refusal) return refusal;
  await parts.store.write({
    action: request.kind,
    handle: toPrefixHandle(request.handle),
    author: authorOf(call.caller),
  });
  return { kind: 'done' };
}

export async function listPrefixes(parts: ServerParts, access: Access, call: Call): Promise<Outcome> {
  const refusal = await access.checkList(call, parts.directory.settings.home_only_admins);
  return refusal ?? listingOf(await parts.store.homedPrefixes());
}

export async function listHandles(
  { directory, store }: ServerParts,
  access: Access,
  name: string,
  call: Call,
): Promise<Outcome> {
  if (!directory.settings.allow_list_hdls) return NO_LISTING;
  const prefixHandle = toPrefixHandle(name);
  if (!name.isWellFormed() || !(await store.isHomed(prefixHandle))) return notHomed();
  const prefix = toBarePrefix(name);
  // `0.NA/0.NA/555` stands for the prefixes derived from 555.
  const parent = isPrefixHandle(prefix) ? foldCase(prefix) : undefined;
  const refusal = await access.checkPrefixRights(call, Right.listHandles, parent ?? prefixHandle);
  if (refusal) return refusal;
  if (parent) return listingOf(await derivedPrefixes(store, parent));
  return { kind: 'listing', count: () => store.count(prefix), names: (page) => store.names(prefix, page) };
}

async function derivedPrefixes(store: Store, parent: string): Promise<string[]> {
  const derived: string[] = [];
  for await (const names of store.names('0.NA'))
    derived.push(...names.filter((name) => foldCase(name).startsWith(`${parent}.`)));
  return derived;
}

function listingOf(all: string[]): Listing {
  return {
    kind: 'listing',
    count: async () => all.length,
    async *names({ offset = 0, limit = all.length } = {}) {
      yield all.slice(offset, offset + limit);
    },
  };
}
