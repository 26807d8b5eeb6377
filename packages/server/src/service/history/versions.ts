// Who may see which versions of a handle, and who may erase them.

import type { VersionJson } from '@hdl/client/rest';
import { isPublic, type Refusal, Right, refuse } from '@hdl/core';
import { stepsOfRecord } from '@hdl/core/node';
import type { History, Version } from '@hdl/storage';
import type { Access } from '../access.ts';
import { checkResponsible } from '../responsibility.ts';
import type { Call } from '../types.ts';
import { authorOf } from '../writes.ts';
import { differences, type State } from './differences.ts';
import type { HistoryParts } from './parts.ts';

export const NO_HISTORY = refuse('notSupported', "This server's storage keeps no history.");

const PULLED_AUTHOR = 'replication';

export interface HistoryRequest {
  readonly kind: 'readHistory';
  readonly handle: string;
  /** Only versions with a lower number. */
  readonly below?: number | undefined;
  readonly limit?: number | undefined;
}

export interface ReadableHistory {
  readonly kind: 'history';
  /** Newest first. */
  readonly versions: AsyncIterable<VersionJson[]>;
}

export interface PastVersion extends Version {
  /** The version that came next. Absent for the newest. */
  readonly replacedBy: number | undefined;
}

interface OpenHistory {
  readonly kind: 'open';
  readonly current: State;
  /** The current record, or the one that was deleted. */
  readonly lastKnown: State;
  /** Newest first, with all their values. */
  readonly versions: AsyncIterable<PastVersion>;
}

async function* versionsOf(history: History, handle: string): AsyncGenerator<Version> {
  for await (const versions of history.versions(handle)) yield* versions;
}

/** History takes the right to read the handle's private values: as it is now, or as it was when it was deleted. */
export async function openHistory(parts: HistoryParts, handle: string, call: Call): Promise<OpenHistory | Refusal> {
  const { store, access } = parts;
  if (!store.history) return NO_HISTORY;
  const refusal = (await checkResponsible(parts, handle)) ?? access.checkProven(call.caller);
  if (refusal) return refusal;
  const current = (await store.read(handle))?.values;
  const newest: Version | undefined = current ? undefined : (await versionsOf(store.history, handle).next()).value;
  if (!current && !newest) return refuse('handleNotFound', 'There is no such handle, and no history of one.');
  const lastKnown = current ?? newest?.after ?? newest?.before;
  const forbidden = await access.checkRights(call, Right.readValues, lastKnown ?? []);
  // The usual refusal names the admins, which for a deleted handle is part of its history.
  if (forbidden && !current) return { ...forbidden, message: `${authorOf(call.caller)} may not read this history.` };
  return (
    forbidden ?? {
      kind: 'open',
      current,
      lastKnown,
      versions: ofOwnLives(versionsOf(store.history, handle), access, call),
    }
  );
}

/** Whoever creates a deleted handle anew learns nothing of what its former admins did. */
async function* ofOwnLives(versions: AsyncIterable<Version>, access: Access, call: Call): AsyncGenerator<PastVersion> {
  let readable = true;
  let newer: Version | undefined;
  for await (const version of versions) {
    await call.budget.pace.take(stepsOfRecord(version.before) + stepsOfRecord(version.after));
    const endsALife = version.action === 'delete' || newer?.action === 'create';
    if (endsALife) readable = await mayRead(access, call, version.after ?? version.before);
    // A delete and the create after it arrive from another server as one update.
    if (readable && version.author === PULLED_AUTHOR && version.before)
      readable = await mayRead(access, call, version.before);
    if (readable) yield { ...version, replacedBy: newer?.version };
    newer = version;
  }
}

export function forItem(call: Call): Call {
  return { ...call, budget: call.budget.forItem() };
}

/** By the HS_ADMIN values of this state, and the groups as they are now. */
export async function mayRead(access: Access, call: Call, values: State): Promise<boolean> {
  return !(await access.checkRights(forItem(call), Right.readValues, values ?? []));
}

/** Nobody reads through history what they could not read when it was current. */
export async function seesAllOf(
  access: Access,
  call: Call,
  values: State,
  replacedBy: number | undefined,
): Promise<boolean> {
  return !values || values.every(isPublic) || access.couldRead(forItem(call), values, replacedBy);
}

export async function readHistory(
  parts: HistoryParts,
  { handle, below = Infinity, limit = Infinity }: HistoryRequest,
  call: Call,
): Promise<ReadableHistory | Refusal> {
  const history = await openHistory(parts, handle, call);
  if (history.kind === 'refusal') return history;

  async function* described(versions: AsyncIterable<PastVersion>): AsyncGenerator<VersionJson[]> {
    let count = 0;
    for await (const { version, time, author, action, before, after, replacedBy } of versions) {
      if (version >= below) continue;
      const sight = {
        before: await seesAllOf(parts.access, call, before, version),
        after: await seesAllOf(parts.access, call, after, replacedBy),
      };
      yield [
        { version, time: new Date(time).toISOString(), author, action, changes: differences(before, after, sight) },
      ];
      if (++count >= limit) return;
    }
  }
  return { kind: 'history', versions: described(history.versions) };
}

/** The prefix need not be homed any more. */
export async function eraseHistory(
  { store, access, logs }: HistoryParts,
  handle: string,
  call: Call,
): Promise<{ readonly kind: 'erased'; readonly versions: number } | Refusal> {
  if (!store.history) return NO_HISTORY;
  const refusal = await access.checkList(call, []);
  if (refusal) return refusal;
  if (store.readOnly) return refuse('readOnly', "This server's storage is read-only.");
  const count = await store.history.erase(handle);
  logs.errors.info(`${authorOf(call.caller)} erased ${count} versions of ${handle}.`);
  return { kind: 'erased', versions: count };
}
