import { printable, UsageError } from '@hdl/core';
import {
  type Migrated,
  migrateFromCheckpoint,
  migrateFromServer,
  proposeSource,
  type Reporter,
} from '@hdl/dbtool/migration';
import { readServerDirectory, type ServerDirectory } from '@hdl/directory';
import { type IdentityFlagValues, optionalCredentials } from '../client/identity.ts';
import { asServer, openResolver } from '../client/with-resolver.ts';
import { interruptibly } from '../shell/signals.ts';
import { CountingProgress } from '../terminal/progress.ts';
import { confirmOrStop } from '../terminal/questions.ts';

export interface MigrateFlags extends IdentityFlagValues {
  readonly follow?: boolean | undefined;
  readonly from?: string | undefined;
  readonly 'from-checkpoint'?: boolean | undefined;
  readonly 'handles-dump'?: string | undefined;
  readonly 'nas-dump'?: string | undefined;
  readonly 'last-txn-id'?: number | undefined;
  readonly yes?: boolean | undefined;
  readonly 'config-dir'?: string | undefined;
}

const SOURCE_FLAGS = ['id', 'key', 'secret-file', 'from-checkpoint', 'handles-dump'] as const;
const SERVER_FLAGS = ['follow', 'from'] as const;
const CHECKPOINT_FLAGS = ['nas-dump', 'last-txn-id'] as const;

export async function migrate(dir: string, given: MigrateFlags): Promise<{ lines: string[]; result: object }> {
  const directory = readServerDirectory(dir);
  const flags = { ...given, ...(await agreeOnSource(directory, given)) };
  const fromCheckpoint = flags['from-checkpoint'] || flags['handles-dump'];
  const misplaced = (fromCheckpoint ? SERVER_FLAGS : CHECKPOINT_FLAGS).find((name) => flags[name] !== undefined);
  if (misplaced)
    throw new UsageError(`--${misplaced} is only for ${fromCheckpoint ? 'a running server' : 'a checkpoint'}.`);
  const progress = new CountingProgress();
  const checkpoint = {
    handlesFile: flags['handles-dump'],
    prefixesFile: flags['nas-dump'],
    lastTransactionId: flags['last-txn-id'],
    reporter: progress,
  };
  try {
    const migrated = await (fromCheckpoint
      ? migrateFromCheckpoint(directory, checkpoint)
      : fromServer(directory, flags, progress));
    return { lines: describe(dir, directory, migrated), result: { finished: migrated !== undefined, ...migrated } };
  } finally {
    progress.stop();
  }
}

/** Gives the flags that the operator left out. Neither an identity nor an outdated checkpoint is taken unasked. */
async function agreeOnSource(directory: ServerDirectory, flags: MigrateFlags): Promise<MigrateFlags> {
  if (SOURCE_FLAGS.some((name) => flags[name])) return {};
  const proposal = await proposeSource(directory, flags.from);
  if (proposal?.kind === 'server') {
    const { id, key } = proposal;
    await confirmOrStop(`Copy the handles from the running server, as --id ${id} --key ${key}?`, flags.yes);
    return { id, key };
  }
  if (!proposal || flags.follow) return {};
  const { file, writtenAt, isCurrent } = proposal;
  const question = `Handle.Net is not running. Read ${file}, and leave out whatever was changed after ${writtenAt.toISOString()}?`;
  await confirmOrStop(question, flags.yes || isCurrent);
  return { 'handles-dump': file };
}

async function fromServer(
  directory: ServerDirectory,
  flags: MigrateFlags,
  reporter: Reporter,
): Promise<Migrated | undefined> {
  const credentials = await optionalCredentials(flags);
  if (!credentials) {
    throw new UsageError('Handle.Net gives its handles only to one of its "server_admins" or "replication_admins".', {
      remedy:
        'Start it if it is not running, and give one as --id INDEX:HANDLE with --key FILE or --secret-file FILE. ' +
        'Or put the files of its checkpoint into the directory.',
    });
  }
  const world = directory.settings.independent ? undefined : await openResolver(flags, asServer(directory));
  return interruptibly((signal, listen) => {
    if (flags.follow) listen();
    const followUntil = flags.follow ? signal : undefined;
    return migrateFromServer(directory, { credentials, place: flags.from, world, followUntil, reporter });
  }).finally(() => world?.close());
}

function describe(dir: string, { store }: ServerDirectory, migrated: Migrated | undefined): string[] {
  if (!migrated) return ['Stopped following. To finish, run the same command without --follow.'];
  const { handles, prefixes, lastTransactionId: id } = migrated;
  const isClosed = store.log.closed;
  return [
    `Migrated ${handles} handles and ${prefixes} homed prefixes${id === undefined ? '' : `, up to transaction ${id}`}.`,
    `Next, stop Handle.Net${isClosed ? ', remove "read_only_txn_queue" from config.dct' : ''} and run: hdl server ${printable(dir)}`,
  ];
}
