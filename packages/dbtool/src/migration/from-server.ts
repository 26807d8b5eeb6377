import { setTimeout as sleep } from 'node:timers/promises';
import { createResolver } from '@hdl/client';
import { foldCase, HdlError, hasCode, messageOf, toPrefixHandle } from '@hdl/core';
import type { Credentials } from '@hdl/core/node';
import type { ServerDirectory } from '@hdl/directory';
import {
  type DumpRecord,
  EVERYTHING,
  Note,
  type Position,
  type Positions,
  priorityOf,
  receiveDump,
  receiveTransactions,
  takeOverAndSkip,
} from '@hdl/replication';
import type { PulledChange } from '@hdl/storage';
import { STREAM_TIMEOUT_MS } from './compare.ts';
import type { Difference } from './fingerprints.ts';
import { findPredecessor, type Predecessor, type PredecessorOptions } from './predecessor.ts';
import { type Migrated, type Reporter, type Target, verify, withTarget } from './target.ts';

/** How much of Handle.Net's log is carried over, for mirrors that are behind at the switch. */
const EARLIER_TRANSACTIONS = 100_000;
const FOLLOW_INTERVAL_MS = 1000;

export interface ServerMigrationOptions extends PredecessorOptions {
  /** A replication or server administrator. */
  readonly credentials: Credentials;
  /** Keep the copy current until this fires, and leave the migration unfinished. */
  readonly followUntil: AbortSignal | undefined;
  readonly reporter: Reporter;
}

/** Gives nothing if it only followed. */
export async function migrateFromServer(
  directory: ServerDirectory,
  options: ServerMigrationOptions,
): Promise<Migrated | undefined> {
  const { credentials, reporter, followUntil: signal } = options;
  const resolver = createResolver({ sites: [] });
  const warnings = new Set<string>();
  const warn = (message: string): void => {
    if (!warnings.has(message)) reporter.warn(message);
    warnings.add(message);
  };
  try {
    return await withTarget(directory, reporter, async (target) => {
      const puller = { resolver, credentials, share: EVERYTHING, timeoutMs: STREAM_TIMEOUT_MS, warn, signal };
      const migration = new Migration(target, await findPredecessor(directory, puller, options));
      return signal ? migration.follow(signal) : migration.finish();
    });
  } catch (error) {
    if (signal?.aborted) return undefined;
    throw error;
  } finally {
    resolver.close();
  }
}

class Migration {
  private readonly target: Target;
  private readonly predecessor: Predecessor;

  constructor(target: Target, predecessor: Predecessor) {
    this.target = target;
    this.predecessor = predecessor;
  }

  async follow(signal: AbortSignal): Promise<never> {
    const { reporter } = this.target;
    await this.bringUpToDate();
    await this.verify();
    reporter.say('Following Handle.Net. Stop this with Ctrl-C when you are ready to switch.');
    for (let lastProblem: string | undefined; ; ) {
      await sleep(FOLLOW_INTERVAL_MS, undefined, { signal });
      // Handle.Net is restarted on the way to the switch.
      const problem = await this.bringUpToDate().catch((error: unknown) => {
        if (!(error instanceof HdlError) || signal.aborted) throw error;
        return `${messageOf(error)} Trying on.`;
      });
      if (problem && !lastProblem) reporter.warn(problem);
      if (lastProblem && !problem) reporter.say('Following again.');
      lastProblem = problem;
    }
  }

  async finish(): Promise<Migrated> {
    const { log, directory } = this.target;
    const { feed, pulls, ownName } = this.predecessor;
    await this.bringUpToDate();
    const { newest, tookWrites } = await this.verify();
    if (tookWrites) {
      throw new HdlError('STILL_WRITING', 'Handle.Net is still taking writes, so the migration is not finished.', {
        remedy: 'Restart it with "read_only_txn_queue" = "yes" in its server_config, and run this command again.',
      });
    }
    if (!feed.queue) {
      await log.writeNote(Note.mirror, 'yes');
      return this.target.finish(undefined);
    }
    // The last transaction that was sent need not be the last that was numbered.
    if (newest) await log.apply({ queue: feed.queue, changes: [], position: newest });
    const { newestId } = await log.bounds(feed.queue);
    const isClosed = directory.store.log.closed;
    await (isClosed ? log.takeOver(feed.queue) : takeOverAndSkip(log, feed.queue));
    if (pulls) {
      await log.writeNote(Note.joined, 'yes');
      await log.writeNote(Note.ownSite, ownName);
      await log.trackLastChanges(priorityOf(ownName ?? ''));
    }
    if (!isClosed) {
      this.target.reporter.warn(
        'Handle.Net is not closed to writes. Stop it now: what it takes from here on is not copied.',
      );
    }
    return this.target.finish(newestId);
  }

  private async bringUpToDate(): Promise<undefined> {
    if (await this.canGoOn()) {
      try {
        return await this.catchUp();
      } catch (error) {
        if (!hasCode(error, 'NEEDS_DUMP')) throw error;
      }
    }
    await this.dump();
    return this.catchUp();
  }

  private async canGoOn(): Promise<boolean> {
    const { log } = this.target;
    const { feed, relays } = this.predecessor;
    const canFollow = feed.queue ? (await log.positions()).has(feed.queue) : relays;
    return canFollow && (await log.readNote(Note.copied)) !== undefined;
  }

  /** A broken dump starts over, since Handle.Net can lose a record where it resumes one. */
  private async dump(): Promise<void> {
    const { log, reporter, sharesRecords } = this.target;
    await log.writeNote(Note.copied, undefined);
    const { feed, pulls } = this.predecessor;
    const lastChangesOnly = {
      label: feed.label,
      queue: feed.queue,
      canResume: false,
      dump: () => withoutContent(feed.dump()),
    };
    let dumpedUpTo = 0;
    const { handles } = await receiveDump(log, [sharesRecords ? lastChangesOnly : feed], {
      merge: sharesRecords,
      keepsLastChanges: pulls,
      settle: (positions) => {
        dumpedUpTo = positions.get(feed.queue ?? '')?.lastId ?? 0;
        return this.rewind(positions);
      },
      onProgress: (count) => reporter.count('Copying', count),
      warn: (message) => reporter.warn(message),
    });
    await log.writeNote(Note.copied, String(dumpedUpTo));
    if (!sharesRecords) reporter.say(`Copied ${handles} handles from ${feed.label}.`);
  }

  /** Moves the position back, so that following brings earlier transactions into the log too. */
  private async rewind(positions: Positions): Promise<Positions> {
    const { feed } = this.predecessor;
    const position = feed.queue && positions.get(feed.queue);
    if (!feed.queue || !position) return positions;
    // Asked with a recent date, Handle.Net sends whatever it has kept. Only its first transaction shows where that begins.
    const from = { ...position, lastId: Math.max(0, position.lastId - EARLIER_TRANSACTIONS) };
    for await (const records of feed.transactions({ mode: 'ownQueue', position: from })) {
      const first = records.find((record) => record.kind === 'transaction');
      if (first)
        return new Map(positions).set(feed.queue, { ...from, lastId: Math.min(first.id - 1, position.lastId) });
    }
    return positions;
  }

  private async catchUp(onChange?: (queue: string, change: PulledChange) => void): Promise<undefined> {
    const { feed, pulls, relays } = this.predecessor;
    const { log, sharesRecords } = this.target;
    if (!feed.queue && !relays) return;
    await receiveTransactions(log, feed, {
      allQueues: relays,
      lastWriterWins: pulls,
      accepts: () => !sharesRecords,
      dumpedUpTo: Number(await log.readNote(Note.copied)),
      onChange,
    });
  }

  /** What changes while it is being compared is not held against the copy, but is fetched. */
  private async verify(): Promise<{ newest: Position | undefined; tookWrites: boolean }> {
    const { feed } = this.predecessor;
    const outcome = { newest: undefined as Position | undefined, tookWrites: false };
    async function* original(): AsyncGenerator<DumpRecord[]> {
      for await (const records of feed.dump()) {
        outcome.newest ??= records.find((record) => record.kind === 'position')?.position;
        yield records;
      }
    }
    const excuses = async (): Promise<(difference: Difference) => boolean> => {
      const changed = new Set<string>();
      await this.catchUp((queue, { action, handle }) => {
        outcome.tookWrites ||= queue === feed.queue;
        changed.add(action === 'home' || action === 'unhome' ? toPrefixHandle(handle) : foldCase(handle));
      });
      return ({ name }) => changed.has(foldCase(name));
    };
    try {
      // Tables that both servers share cannot differ, but a pause still shows whether writes have stopped.
      if (this.target.sharesRecords) await sleep(FOLLOW_INTERVAL_MS).then(excuses);
      else await verify(this.target, { label: 'Handle.Net', records: original() }, excuses);
    } catch (error) {
      if (hasCode(error, 'COPY_DIFFERS')) await this.target.log.writeNote(Note.copied, undefined);
      throw error;
    }
    return outcome;
  }
}

async function* withoutContent(dump: AsyncIterable<DumpRecord[]>): AsyncGenerator<DumpRecord[]> {
  for await (const records of dump) yield records.filter(({ kind }) => kind !== 'handle' && kind !== 'prefix');
}
