import { type ChangeLog, OWN_QUEUE } from '@hdl/storage';
import { Note, skipUnknownIds } from '@hdl/storage/replication';
import type { ErrorLog } from '../logs/types.ts';

/**
 * A mirror that starts as the only primary succeeds the server that it copied: it takes over that server's queue, so
 * that the other mirrors go on from where they are.
 */
export async function settleRole(
  log: ChangeLog,
  role: { primary: boolean; pulls: boolean },
  errors: ErrorLog,
): Promise<void> {
  const wasMirror = (await log.readNote(Note.mirror)) !== undefined;
  if (!role.primary || !role.pulls) await log.trackLastChanges(undefined);
  if (wasMirror !== role.primary) return;
  if (role.primary && !role.pulls) await succeed(log, errors);
  await log.writeNote(Note.mirror, role.primary ? undefined : 'yes');
}

async function succeed(log: ChangeLog, errors: ErrorLog): Promise<void> {
  const [queue, ...others] = (await log.positions()).keys();
  if (queue === undefined) return;
  if (others.length > 0) {
    await skipUnknownIds(log);
    errors.warn('This former mirror copied several servers and can succeed none of them: its mirrors need a new dump.');
    return;
  }
  await log.takeOver(queue);
  errors.info(
    `This former mirror is now the primary, and goes on after transaction ${(await log.bounds(OWN_QUEUE)).newestId}.`,
  );
}
