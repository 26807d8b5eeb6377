// Keeps the numbers of a server's own queue in line with what its pullers have seen.
import { type ErrorLog, HdlError } from '@hdl/core';
import { type ChangeLog, type LoggedChange, OWN_QUEUE, type Position } from '@hdl/storage';
import { Note, skipUnknownIds, takeOverAndSkip } from './receiving/succession.ts';

/**
 * A mirror that starts as the only primary succeeds the server that it copied: it takes over that server's queue, so
 * that the other mirrors go on from where they are. Tells whether that has happened.
 */
export async function settleRole(
  log: ChangeLog,
  role: { primary: boolean; pulls: boolean },
  errors: ErrorLog,
): Promise<boolean> {
  const wasMirror = (await log.readNote(Note.mirror)) !== undefined;
  if (!role.primary || !role.pulls) await log.trackLastChanges(undefined);
  else if ((await log.readNote(Note.inGroupAfter)) === undefined) {
    await log.writeNote(Note.inGroupAfter, String((await log.bounds(OWN_QUEUE)).newestId));
  }
  if (wasMirror !== role.primary) return false;
  const isPromoted = role.primary && !role.pulls;
  if (isPromoted) await succeed(log, errors);
  await log.writeNote(Note.mirror, role.primary ? undefined : 'yes');
  return isPromoted;
}

async function succeed(log: ChangeLog, errors: ErrorLog): Promise<void> {
  const [queue, ...others] = (await log.positions()).keys();
  if (queue === undefined) return;
  if (others.length > 0) {
    await skipUnknownIds(log);
    errors.warn('This former mirror copied several servers and can succeed none of them: its mirrors need a new dump.');
    return;
  }
  const lastId = await takeOverAndSkip(log, queue);
  errors.info(`This former mirror is now the primary, and goes on after transaction ${lastId}.`);
}

/** Before a dump takes effect on one of several primaries. `read` is how far the source has read this server's queue. */
export async function reconcileOwnQueue(log: ChangeLog, read: Position | undefined, merge: boolean): Promise<void> {
  const heard = read ?? (await positionOnJoining(log));
  if (!heard) return;
  const { newestId } = await log.bounds(OWN_QUEUE);
  const [newest] = await log.changesAfter(OWN_QUEUE, newestId - 1, 1);
  const isUnheard = newest !== undefined && newest.time > heard.lastTime;
  if (heard.lastId > newestId) {
    // This server was rebuilt. It goes on where the others think it is, unless they would then miss a handle.
    const keepsUnheard = merge && isUnheard && (await log.changesAfter(OWN_QUEUE, 0, newestId)).some(isOfHandle);
    await (keepsUnheard ? skipUnknownIds(log) : log.continueAfter(heard.lastId));
  } else if (!merge && isUnheard && heard.lastId < newestId) {
    const message = 'This primary has changes that the source has not pulled, and the dump would undo them.';
    throw new HdlError('UNPULLED_CHANGES', message, {
      remedy: 'Run this server until the source has caught up, or add --no-delete.',
    });
  }
}

/** A source that has never read the queue lacks all that was written in the group. What a new server came with may go. */
async function positionOnJoining(log: ChangeLog): Promise<Position | undefined> {
  const lastId = await log.readNote(Note.inGroupAfter);
  return lastId === undefined ? undefined : { lastId: Number(lastId), lastTime: 0 };
}

function isOfHandle({ action }: LoggedChange): boolean {
  return action !== 'home' && action !== 'unhome';
}
