import { printable, UsageError } from '@hdl/core';
import { type Migrated, migrateFromCheckpoint, migrateFromServer, type Reporter } from '@hdl/dbtool/migration';
import { readServerDirectory, type ServerDirectory } from '@hdl/server/directory';
import { openResolver } from './client-options.ts';
import { CountingProgress } from './counting-progress.ts';
import { type IdentityFlagValues, optionalCredentials } from './identity.ts';

export interface MigrateFlags extends IdentityFlagValues {
  readonly follow?: boolean | undefined;
  readonly from?: string | undefined;
  readonly 'from-checkpoint'?: boolean | undefined;
  readonly 'handles-dump'?: string | undefined;
  readonly 'nas-dump'?: string | undefined;
  readonly 'last-txn-id'?: number | undefined;
  readonly 'config-dir'?: string | undefined;
}

const SERVER_FLAGS = ['follow', 'from'] as const;
const CHECKPOINT_FLAGS = ['nas-dump', 'last-txn-id'] as const;

export async function migrate(dir: string, flags: MigrateFlags): Promise<{ lines: string[]; result: object }> {
  const fromCheckpoint = flags['from-checkpoint'] || flags['handles-dump'];
  const misplaced = (fromCheckpoint ? SERVER_FLAGS : CHECKPOINT_FLAGS).find((name) => flags[name] !== undefined);
  if (misplaced)
    throw new UsageError(`--${misplaced} is only for ${fromCheckpoint ? 'a running server' : 'a checkpoint'}.`);
  const directory = readServerDirectory(dir);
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

async function fromServer(
  directory: ServerDirectory,
  flags: MigrateFlags,
  reporter: Reporter,
): Promise<Migrated | undefined> {
  const credentials = await optionalCredentials(flags);
  if (!credentials) {
    throw new UsageError('Handle.Net gives its handles only to one of its "server_admins" or "replication_admins".', {
      remedy: 'Give one as --id INDEX:HANDLE with --key FILE or --secret-file FILE, or use --from-checkpoint.',
    });
  }
  const stopping = flags.follow ? new AbortController() : undefined;
  if (stopping) for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stopping.abort());
  const world = directory.service.independent ? undefined : await openResolver(flags, { settings: directory.settings });
  try {
    return await migrateFromServer(directory, {
      credentials,
      place: flags.from,
      world,
      followUntil: stopping?.signal,
      reporter,
    });
  } finally {
    world?.close();
  }
}

function describe(dir: string, { serverSettings }: ServerDirectory, migrated: Migrated | undefined): string[] {
  if (!migrated) return ['Stopped following. To finish, run the same command without --follow.'];
  const { handles, prefixes, lastTransactionId: id } = migrated;
  const isClosed = serverSettings.boolean('read_only_txn_queue', false);
  return [
    `Migrated ${handles} handles and ${prefixes} homed prefixes${id === undefined ? '' : `, up to transaction ${id}`}.`,
    `Next, stop Handle.Net${isClosed ? ', remove "read_only_txn_queue" from config.dct' : ''} and run: hdl server ${printable(dir)}`,
  ];
}
