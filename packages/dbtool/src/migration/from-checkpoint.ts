import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { HdlError, UsageError } from '@hdl/core';
import type { ServerDirectory } from '@hdl/directory';
import { Note, receiveDump, succeedAt } from '@hdl/replication';
import { newestCheckpoint, readCheckpoint } from './checkpoint-files.ts';
import { type Migrated, type Reporter, verify, withTarget } from './target.ts';

export interface CheckpointOptions {
  /** The default is the newest checkpoint in the directory. */
  readonly handlesFile: string | undefined;
  /** The default is the one that was written together with the handles. */
  readonly prefixesFile: string | undefined;
  readonly lastTransactionId: number | undefined;
  readonly reporter: Reporter;
}

export function migrateFromCheckpoint(directory: ServerDirectory, options: CheckpointOptions): Promise<Migrated> {
  const { reporter, lastTransactionId } = options;
  if (directory.replication.pulls) {
    throw new HdlError(
      'NEEDS_SERVER',
      'This server pulls from others, and a checkpoint does not say how far it had come.',
      {
        remedy: 'Migrate from the running server, or on a mirror run hdl dumpfromprimary.',
      },
    );
  }
  const handles = options.handlesFile ?? newestCheckpoint(directory.path);
  if (!handles) {
    const message = `${directory.path} has no checkpoint file, such as handles-20300131:1405.dump.`;
    throw new HdlError('NO_CHECKPOINT', message, {
      remedy: 'Have the running Handle.Net server write one with hdl docheckpoint, or name it with --handles-dump.',
    });
  }
  const files = { handles, prefixes: options.prefixesFile ?? prefixesFileOf(handles) };

  return withTarget(directory, reporter, async (target) => {
    const { log } = target;
    if (target.sharesRecords)
      throw new UsageError('This server keeps its handles in SQL tables, which need no checkpoint.');
    await log.writeNote(Note.copied, undefined);
    const source = { label: handles, queue: undefined, canResume: false, dump: () => readCheckpoint(files) };
    await receiveDump(log, [source], {
      merge: false,
      keepsLastChanges: false,
      onProgress: (count) => reporter.count('Reading', count),
    });
    await verify(target, { label: basename(handles), records: readCheckpoint(files) });

    const writtenAt = statSync(handles).mtime;
    if (lastTransactionId === undefined) await succeedAt(log, writtenAt.getTime());
    else await log.continueAfter(lastTransactionId);
    reporter.warn(
      `Whatever Handle.Net changed after this checkpoint of ${writtenAt.toISOString()} is not in the copy.`,
    );
    return target.finish(lastTransactionId);
  });
}

function prefixesFileOf(handlesFile: string): string {
  const name = basename(handlesFile);
  if (name.startsWith('handles')) return join(dirname(handlesFile), name.replace('handles', 'nas'));
  throw new UsageError(`Which file of homed prefixes goes with ${handlesFile}?`, {
    remedy: 'Name it with --nas-dump.',
  });
}
