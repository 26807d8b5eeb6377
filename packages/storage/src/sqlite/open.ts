import { existsSync } from 'node:fs';
import { HdlError, hasCode } from '@hdl/core';
import type { SqliteConfig } from '../config.ts';
import type { Warn } from '../errors.ts';
import { withServerLock } from '../lock.ts';
import { skipLostIds } from '../log/queues.ts';
import { run } from '../steps.ts';
import { SqliteBackend } from './backend.ts';
import { changeCaseRule } from './case-rule.ts';
import type { Connection } from './connection.ts';
import { openFile, readFacts } from './format.ts';
import { finishRestore } from './restore.ts';

interface Options {
  readonly warn: Warn;
  readonly migrating: boolean;
}

export async function openSqliteBackend(config: SqliteConfig, { warn, migrating }: Options): Promise<SqliteBackend> {
  await finishRestore(config);
  if (!migrating && !existsSync(config.path)) refuseBesideHandleNet(config);
  const connection = await openFile(config.path, config);
  try {
    await checkMigration(connection, config, migrating);
    if (!config.readOnly) await leaveBackupState(connection);
    return new SqliteBackend(connection, { ...config, caseSensitive: await settleCaseRule(connection, config, warn) });
  } catch (error) {
    connection.close();
    throw error;
  }
}

export async function markMigrated(config: SqliteConfig): Promise<void> {
  const connection = await openFile(config.path, { ...config, readOnly: false });
  try {
    await connection.write(() => connection.database.exec("UPDATE store SET migration = 'finished'"));
  } finally {
    connection.close();
  }
}

function refuseBesideHandleNet({ handleNetPaths, directory }: SqliteConfig): void {
  const path = handleNetPaths.find((candidate) => existsSync(candidate));
  if (path) throw notMigrated(`${path} holds Handle.Net's database, which has not been migrated.`, directory);
}

function notMigrated(message: string, directory: string): HdlError {
  const argument = /^[\w@%+=:,./\\-]+$/.test(directory) ? directory : `'${directory.replaceAll("'", "'\\''")}'`;
  const remedy = `Copy its handles, while Handle.Net is running, with:
  hdl migrate ${argument} --id INDEX:HANDLE --key FILE
or from its checkpoint files with:
  hdl migrate ${argument} --from-checkpoint`;
  return new HdlError('NOT_MIGRATED', message, { remedy });
}

async function checkMigration(connection: Connection, config: SqliteConfig, migrating: boolean): Promise<void> {
  const { migration } = connection.read(() => readFacts(connection));
  const isUnused = migration === null && !connection.read(() => connection.value('SELECT 1 FROM handles'));
  if (migrating) {
    if (migration === 'unfinished' || config.readOnly) return;
    if (!isUnused) {
      throw new HdlError('ALREADY_MIGRATED', `${config.path} is already in use.`, {
        remedy: 'To migrate again, move it away first, with its -wal file if it has one.',
      });
    }
    await connection.write(() => connection.database.exec("UPDATE store SET migration = 'unfinished'"));
  } else if (migration === 'unfinished') {
    throw notMigrated(`The migration from Handle.Net into ${config.path} was not finished.`, config.directory);
  } else if (isUnused) {
    refuseBesideHandleNet(config);
  }
}

/** Mirrors may have pulled changes that the backup lacks. */
async function leaveBackupState(connection: Connection): Promise<void> {
  if (!connection.read(() => readFacts(connection).is_backup)) return;
  await connection.write(() => {
    const { changes } = connection.statement('UPDATE store SET is_backup = 0 WHERE is_backup').run();
    if (changes > 0) void run(skipLostIds(connection.log));
  });
}

/** Gives the rule to go by. Beside a running server, or when only reading, that is the file's own. */
async function settleCaseRule(connection: Connection, config: SqliteConfig, warn: Warn): Promise<boolean> {
  const recorded = connection.read(() => readFacts(connection).case_sensitive === 1);
  if (recorded === config.caseSensitive || config.standsAlone) return recorded;
  const change = `"case_sensitive" has changed to "${config.caseSensitive ? 'yes' : 'no'}"`;
  try {
    if (!config.readOnly) {
      const rekey = () => connection.write(() => changeCaseRule(connection, config.caseSensitive));
      await withServerLock(config.directory, rekey);
      warn(`${change}, and ${config.path} was converted. Every handle keeps the spelling that it was created with.`);
      return config.caseSensitive;
    }
  } catch (error) {
    if (!hasCode(error, 'SERVER_RUNNING')) throw error;
  }
  warn(`${change}, which takes effect when the server next starts.`);
  return recorded;
}
