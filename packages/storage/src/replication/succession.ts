// What a store remembers of its part in replication, and what follows from that for those who pull from it.
import { HdlError } from '@hdl/core';
import { type ChangeLog, OWN_QUEUE, type Position, type Store } from '../store.ts';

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
  const id = Math.max((await log.bounds(OWN_QUEUE)).newestId + 1, Date.now() * 1000);
  await log.continueAfter(id);
  return id;
}

/** Goes on from a server whose last id is not known, but which changed nothing after this time. */
export async function succeedAt(log: ChangeLog, time: number): Promise<void> {
  await log.writeNote(Note.handover, `${await skipUnknownIds(log)} ${time}`);
}

/** Whether the log still has every change that a puller at this position lacks. */
export async function canCatchUp(log: ChangeLog, queue: string, position: Position, isNew: boolean): Promise<boolean> {
  const { newestId, completeAfterId, needsDumpFirst } = await log.bounds(queue);
  if (isNew && needsDumpFirst && !(await log.readNote(Note.joined))) return false;
  const lastId = Math.max(position.lastId, 0);
  // A relay may be behind the puller, but a primary that is has lost changes.
  if (queue !== OWN_QUEUE) return lastId >= completeAfterId;
  if (lastId >= completeAfterId) return lastId <= newestId;
  const [id, time = Number.POSITIVE_INFINITY] = (await log.readNote(Note.handover))?.split(' ').map(Number) ?? [];
  return id === completeAfterId && position.lastTime >= time;
}
