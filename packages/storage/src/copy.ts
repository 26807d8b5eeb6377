// Copies what a store holds into others: for a backup, a restore, `dbtool copy` and `splitserver`.
import type { HandleRecord } from '@hdl/core';
import type { Backend } from './backend.ts';
import { allLastChanges } from './log/last-changes.ts';
import { readPositions } from './log/queues.ts';
import type { ChangeLog, DumpPart, IncomingDump, Store } from './store.ts';

const RECORDS_IN_A_COMMIT = 2000;
/** A copy that is killed starts again, so it stores no note of its progress. */
const NO_PROGRESS = '';

/** What a server needs, beside its records, to go on pulling. */
type ReplicationState = Pick<ChangeLog, 'positions' | 'lastChanges'>;

export interface Copy {
  readonly content: AsyncIterable<DumpPart>;
  readonly state: ReplicationState | undefined;
  readonly targets: readonly IncomingDump[];
  /** The position of the target that gets a record; the first if left out. All else goes to every target. */
  readonly targetOf?: (record: HandleRecord) => number;
  readonly onProgress?: (handles: number) => void;
  /** Runs when all has arrived and no reader sees it yet. */
  readonly beforeFinish?: () => Promise<void>;
}

export interface Copied {
  readonly handles: number;
  readonly prefixes: number;
}

export async function* contentOf(store: Pick<Store, 'homedPrefixes' | 'scan'>): AsyncIterable<DumpPart> {
  yield { prefixes: await store.homedPrefixes() };
  for await (const records of store.scan()) yield { records };
}

export function replicationStateOf(backend: Backend): ReplicationState {
  return { positions: () => backend.readLog(readPositions), lastChanges: (of) => allLastChanges(backend, of) };
}

/** Replaces the content of the targets. If a step before their last commit throws, they keep what they had. */
export async function copyContent(copy: Copy): Promise<Copied> {
  const { state, targets } = copy;
  // Replication's state is read first, so that it is never ahead of the records: a change in between is pulled again.
  const positions = (await state?.positions()) ?? new Map();
  try {
    for (const target of targets) await target.restart();
    for (const of of ['handle', 'prefix'] as const) {
      for await (const lastChanges of state?.lastChanges(of) ?? []) await addToAll(targets, { lastChanges });
    }
    const copied = await deal(copy);
    await copy.beforeFinish?.();
    for (const target of targets) await target.finish(positions, { merge: false });
    return copied;
  } catch (error) {
    // Frees the space; a failure of that must not hide the cause.
    for (const target of targets) await target.restart().catch(() => {});
    throw error;
  }
}

async function addToAll(targets: readonly IncomingDump[], part: DumpPart): Promise<void> {
  for (const target of targets) await target.add(part, NO_PROGRESS);
}

async function deal({ content, targets, targetOf, onProgress }: Copy): Promise<Copied> {
  const piles = targets.map((target) => ({ target, records: [] as HandleRecord[] }));
  const commitPilesOf = async (least: number): Promise<void> => {
    for (const { target, records } of piles) {
      if (records.length >= least) await target.add({ records: records.splice(0) }, NO_PROGRESS);
    }
  };
  const copied = { handles: 0, prefixes: 0 };
  for await (const { records = [], prefixes = [] } of content) {
    if (prefixes.length > 0) await addToAll(targets, { prefixes });
    for (const record of records) piles[targetOf?.(record) ?? 0]?.records.push(record);
    // One target takes the batches as they come. Shares of a batch are too small for a commit each.
    await commitPilesOf(targets.length > 1 ? RECORDS_IN_A_COMMIT : 1);
    copied.prefixes += prefixes.length;
    copied.handles += records.length;
    onProgress?.(copied.handles);
  }
  await commitPilesOf(1);
  return copied;
}
