// Who may see which versions of a handle, and who may erase them.

import type { VersionJson } from '@hdl/client/rest';
import { type Refusal, Right, refuse } from '@hdl/core';
import type { History, Version } from '@hdl/storage';
import { checkResponsible } from '../responsibility.ts';
import type { Caller } from '../types.ts';
import { authorOf } from '../writes.ts';
import { differences, type State } from './differences.ts';
import type { HistoryParts } from './parts.ts';

export const NO_HISTORY = refuse('notSupported', "This server's storage keeps no history.");

const PULLED_AUTHOR = 'replication';

export interface ReadableHistory {
  readonly kind: 'history';
  readonly current: State;
  /** Newest first. */
  readonly versions: AsyncIterable<Version>;
}

export async function* versionsOf(history: History, handle: string): AsyncGenerator<Version> {
  for await (const versions of history.versions(handle)) yield* versions;
}

/** History takes the right to read the handle's private values: as it is now, or as it was when it was deleted. */
export async function readHistory(
  parts: HistoryParts,
  handle: string,
  caller: Caller,
): Promise<ReadableHistory | Refusal> {
  const { store, access } = parts;
  if (!store.history) return NO_HISTORY;
  const refusal = (await checkResponsible(parts, handle)) ?? access.checkProven(caller);
  if (refusal) return refusal;
  const current = (await store.read(handle))?.values;
  const newest: Version | undefined = current ? undefined : (await versionsOf(store.history, handle).next()).value;
  if (!current && !newest) return refuse('handleNotFound', 'There is no such handle, and no history of one.');
  const check = (values: State): Promise<Refusal | undefined> =>
    access.checkRights(caller, Right.readValues, values ?? []);
  const lastKnown = current ?? newest?.after ?? newest?.before;
  const versions = whileReadable(versionsOf(store.history, handle), async (values) => !(await check(values)));
  const forbidden = await check(lastKnown);
  // The usual refusal names the admins, which for a deleted handle is part of its history.
  if (forbidden && !current) return { ...forbidden, message: `${authorOf(caller)} may not read this history.` };
  return forbidden ?? { kind: 'history', current, versions };
}

/** Whoever creates a deleted handle anew must not get to read what its former admins kept private. */
async function* whileReadable(
  versions: AsyncIterable<Version>,
  mayRead: (values: State) => Promise<boolean>,
): AsyncGenerator<Version> {
  let readable = true;
  let newer: Version | undefined;
  for await (const version of versions) {
    const endsALife = version.action === 'delete' || newer?.action === 'create';
    if (endsALife) readable = await mayRead(version.after ?? version.before);
    // A delete and the create after it arrive from another server as one update.
    if (readable && version.author === PULLED_AUTHOR && version.before) readable = await mayRead(version.before);
    if (readable) yield version;
    newer = version;
  }
}

export function describeVersion({ version, time, author, action, before, after }: Version): VersionJson {
  return { version, time: new Date(time).toISOString(), author, action, changes: differences(before, after) };
}

/** The prefix need not be homed any more. */
export async function eraseHistory(
  { store, access, logs }: HistoryParts,
  handle: string,
  caller: Caller,
): Promise<{ readonly kind: 'erased'; readonly versions: number } | Refusal> {
  if (!store.history) return NO_HISTORY;
  const refusal = await access.checkList(caller, []);
  if (refusal) return refusal;
  if (store.readOnly) return refuse('readOnly', "This server's storage is read-only.");
  const count = await store.history.erase(handle);
  logs.errors.info(`${authorOf(caller)} erased ${count} versions of ${handle}.`);
  return { kind: 'erased', versions: count };
}
