import { HdlError } from '@hdl/core';
import { type ChangeLog, type IncomingDump, OWN_QUEUE, type Store } from '@hdl/storage';

export interface Copied {
  readonly handles: number;
  readonly prefixes: number;
}

/** A copy that is killed starts again, so it stores no note of its progress. */
const NO_PROGRESS = '';

/** Makes the target hold exactly what the source holds. Its readers see the old content until all has arrived. */
export async function copyStore(source: Store, target: Store, onProgress: (handles: number) => void): Promise<Copied> {
  const { log } = target;
  if (!log || target.readOnly) throw new HdlError('STORE_READ_ONLY', `The target, ${target.name}, is read-only.`);
  if (source.caseSensitive !== target.caseSensitive) {
    throw new HdlError('CASE_RULE_DIFFERS', 'One of the stores is case-sensitive, and the other is not.', {
      remedy: 'Give both the same "case_sensitive", or use export and import, which reports handles that collide.',
    });
  }
  // Read first, so that a mirror pulls again what arrives during the copy.
  const positions = (await source.log?.positions()) ?? new Map();
  const newestId = (await source.log?.bounds(OWN_QUEUE))?.newestId ?? 0;
  const targetId = (await log.bounds(OWN_QUEUE)).newestId;

  const dump = await log.openDump();
  await dump.restart();
  const prefixes = await source.homedPrefixes();
  let handles: number;
  try {
    await dump.add({ prefixes }, NO_PROGRESS);
    handles = await copyRecords(source, target, dump, onProgress);
    if (source.log) await copyLastChanges(source.log, dump);
    // The target's own mirrors hold what is being replaced. A gap in the numbers tells them to dump.
    if (targetId > 0) await log.continueAfter(Math.max(targetId, newestId) + 1);
    await dump.finish(positions, { merge: false });
  } catch (error) {
    // Frees the space; a failure of that must not hide the cause.
    await dump.restart().catch(() => {});
    throw error;
  }

  const arrived = await target.count();
  if (arrived !== handles) {
    throw new HdlError('COPY_DIFFERS', `${handles} handles were copied, but the target now holds ${arrived}.`, {
      remedy: 'Keep the source. Check that nothing else writes to the target, and that it tells all handles apart.',
    });
  }
  // The source's mirrors can then follow the target without a dump.
  if (targetId === 0 && newestId > 0) await log.continueAfter(newestId);
  return { handles, prefixes: prefixes.length };
}

async function copyRecords(
  source: Store,
  target: Store,
  dump: IncomingDump,
  onProgress: (handles: number) => void,
): Promise<number> {
  let handles = 0;
  for await (const records of source.scan()) {
    const empty = !target.keepsEmptyRecords && records.find(({ values }) => values.length === 0);
    if (empty) {
      throw new HdlError(
        'EMPTY_RECORD',
        `${empty.handle} has no values, and ${target.name} cannot hold such a handle.`,
        {
          remedy: 'Nothing was copied. Give it a value, or remove it with "hdl dbremove".',
        },
      );
    }
    await dump.add({ records }, NO_PROGRESS);
    handles += records.length;
    onProgress(handles);
  }
  return handles;
}

async function copyLastChanges(log: ChangeLog, dump: IncomingDump): Promise<void> {
  for (const of of ['handle', 'prefix'] as const) {
    for await (const lastChanges of log.lastChanges(of)) await dump.add({ lastChanges }, NO_PROGRESS);
  }
}
