// What a store remembers of its part in replication, and what follows from that for those who pull from it.
import { HdlError } from '@hdl/core';
import { aboveAllIds, type ChangeLog, OWN_QUEUE, type Position, type Store } from '@hdl/storage';
import type { Positions } from '../streams/positions.ts';

/** The names of notes in the log. They are part of the stored format. */
export const Note = {
  /** Set while the store belongs to a mirror. */
  mirror: 'mirror',
  /** What the other primaries call this site. */
  ownSite: 'own site',
  /** Set on one of several primaries whose unlogged records are those that the whole group has. */
  joined: 'joined by dump',
  /** `ID TIME`: whoever had heard from the previous server at TIME has everything up to ID. */
  handover: 'handover',
  /** `ID ID`: the own queue skips the ids between these. Whoever is at one has changes that this server never had. */
  skipped: 'skipped ids',
  /** A JSON object of times by queue: its primary's ids had gone back by then, so earlier positions mean nothing. */
  renumbered: 'renumbered queues',
  /** The newest own id when this server first ran as one of several primaries. */
  inGroupAfter: 'in group after',
  /** Once a migration has a dump that it can follow on from: the last transaction that is in it. */
  copied: 'migration copied',
} as const;

export function logOf(store: Store): ChangeLog {
  if (store.log && !store.readOnly) return store.log;
  throw new HdlError(
    'STORE_READ_ONLY',
    `The ${store.name} store is read-only, so it cannot take another server's handles.`,
    {
      remedy: 'Remove "read_only_txn_queue" or "sql_read_only" from config.dct.',
    },
  );
}

/** Numbers the own queue above every id that any earlier server can have given out. Gives the id that it goes on from. */
export async function skipUnknownIds(log: ChangeLog): Promise<number> {
  const id = aboveAllIds((await log.bounds(OWN_QUEUE)).newestId);
  await log.continueAfter(id);
  return id;
}

/** Goes on from a server whose last id is not known, but which changed nothing after this time. */
export async function succeedAt(log: ChangeLog, time: number): Promise<void> {
  await log.writeNote(Note.handover, `${await skipUnknownIds(log)} ${time}`);
}

/**
 * Takes over the queue of a server that may have gone on beyond this copy of it. Its later ids are never given out
 * again, or a puller that has them would pass over ours. Gives the last id that was taken over.
 */
export async function takeOverAndSkip(log: ChangeLog, queue: string): Promise<number> {
  const { newestId } = await log.bounds(queue);
  const skipTo = aboveAllIds(newestId);
  await log.writeNote(Note.skipped, `${newestId} ${skipTo}`);
  await log.takeOver(queue, skipTo);
  return newestId;
}

/** Before a dump takes effect. A later position with a lower id shows that the primary was rebuilt or set back. */
export async function noteRenumbering(log: ChangeLog, positions: Positions): Promise<void> {
  const renumbered = [...(await log.positions())].flatMap(([queue, old]) => {
    const { lastId, lastTime } = positions.get(queue) ?? old;
    return lastId < old.lastId && lastTime > old.lastTime ? [[queue, lastTime]] : [];
  });
  if (renumbered.length === 0) return;
  const times = { ...(await renumberingTimes(log)), ...Object.fromEntries(renumbered) };
  await log.writeNote(Note.renumbered, JSON.stringify(times));
}

/** Whether the log still has every change that a puller at this position lacks. */
export async function canCatchUp(log: ChangeLog, queue: string, position: Position, isNew: boolean): Promise<boolean> {
  const { newestId, completeAfterId, needsDumpFirst } = await log.bounds(queue);
  if (isNew && needsDumpFirst && !(await log.readNote(Note.joined))) return false;
  const lastId = Math.max(position.lastId, 0);
  // A relay may be behind the puller, but a primary that is has lost changes.
  if (queue !== OWN_QUEUE) {
    return lastId >= completeAfterId && position.lastTime >= ((await renumberingTimes(log))[queue] ?? -1);
  }
  if (lastId >= completeAfterId) {
    const [skippedAfter = 0, skippedTo = 0] = await numbersIn(log, Note.skipped);
    // The note is written before the skip, which a kill may have prevented.
    return lastId <= newestId && !(lastId > skippedAfter && lastId < skippedTo && skippedTo <= newestId);
  }
  const [id, time = Number.POSITIVE_INFINITY] = await numbersIn(log, Note.handover);
  return id === completeAfterId && position.lastTime >= time;
}

async function renumberingTimes(log: ChangeLog): Promise<Record<string, number>> {
  return JSON.parse((await log.readNote(Note.renumbered)) ?? '{}');
}

async function numbersIn(log: ChangeLog, note: string): Promise<number[]> {
  return (await log.readNote(note))?.split(' ').map(Number) ?? [];
}
