// What both ways of migrating share: the store being filled, and checking it.

import { join } from 'node:path';
import { HdlError } from '@hdl/core';
import { checkedStoreConfig, type ServerDirectory } from '@hdl/directory';
import { logOf } from '@hdl/replication';
import { type ChangeLog, finishMigration, lockServerDirectory, openStore, type Store } from '@hdl/storage';
import { contentOf, type Difference, type Side, withComparison } from './fingerprints.ts';

const SCRATCH_FOLDER = 'migration-check.tmp';
const DIFFERENCES_NAMED = 10;
const WORDS = { onlyFirst: 'was not copied', onlySecond: 'is only in the copy', differs: 'has other values' };

export interface Reporter {
  say(message: string): void;
  warn(message: string): void;
  count(step: string, handles: number): void;
}

export interface Migrated {
  readonly handles: number;
  readonly prefixes: number;
  /** Handle.Net's last, which `hdl server` goes on from. Absent for a mirror, or if it is not known. */
  readonly lastTransactionId: number | undefined;
}

export interface Target {
  readonly directory: ServerDirectory;
  readonly store: Store;
  readonly log: ChangeLog;
  /** SQL tables stay where they are, and only the transaction log is new. */
  readonly sharesRecords: boolean;
  readonly reporter: Reporter;
  /** Until this is called, no server starts on the store. */
  finish(lastTransactionId: number | undefined): Promise<Migrated>;
}

export async function withTarget<T>(
  directory: ServerDirectory,
  reporter: Reporter,
  work: (target: Target) => Promise<T>,
): Promise<T> {
  // "read_only_txn_queue" is how Handle.Net is closed to writes for the switch, and is not meant for us.
  const config = { ...checkedStoreConfig(directory), readOnly: false };
  const { kind } = config;
  if (kind === 'dspace' || directory.type === 'cache') {
    throw new HdlError(
      'NOTHING_TO_MIGRATE',
      `${directory.path} keeps no handles of its own, so hdl server can run on it as it is.`,
    );
  }
  const unlock = lockServerDirectory(directory.path);
  let store: Store | undefined;
  try {
    const opened = await openStore(config, { migrating: true, warn: (message) => reporter.warn(message) });
    store = opened;
    const finish = async (lastTransactionId: number | undefined): Promise<Migrated> => {
      await finishMigration(config);
      return { handles: await opened.count(), prefixes: (await opened.homedPrefixes()).length, lastTransactionId };
    };
    return await work({ directory, store, log: logOf(store), sharesRecords: kind === 'sql', reporter, finish });
  } finally {
    await store?.close();
    unlock();
  }
}

/**
 * Reads the original a second time, and throws unless the store has the same handles, values and prefixes.
 * `excuses` is asked once both have been read, for the differences that are to be expected.
 */
export function verify(
  { directory, store, reporter }: Target,
  original: Side,
  excuses: () => Promise<(difference: Difference) => boolean> = async () => () => false,
): Promise<void> {
  const options = {
    scratchFolder: join(directory.path, SCRATCH_FOLDER),
    caseSensitive: store.caseSensitive,
    onProgress: (label: string, handles: number) => reporter.count(`Verifying ${label}`, handles),
  };
  return withComparison([original, { label: 'the copy', records: contentOf(store) }], options, async (comparison) => {
    const isExcused = await excuses();
    const named: string[] = [];
    let total = 0;
    for await (const differences of comparison.differences) {
      for (const { name, kind } of differences.filter((difference) => !isExcused(difference))) {
        if (++total <= DIFFERENCES_NAMED) named.push(`\n- ${name} ${WORDS[kind]}`);
      }
    }
    const [expected, found] = comparison.counts;
    if (total === 0) return reporter.say(`Verified the ${expected} handles of ${original.label}.`);
    const counts = `${original.label} has ${expected} handles and the copy ${found}`;
    throw new HdlError('COPY_DIFFERS', `The copy differs in ${total} places (${counts}):${named.join('')}`, {
      remedy: 'Stop whatever writes to the old storage without going through the server, and run the command again.',
    });
  });
}
