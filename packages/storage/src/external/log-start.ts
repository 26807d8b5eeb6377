import { existsSync, renameSync } from 'node:fs';
import { queueNames, skipLostIds } from '../log/queues.ts';
import { type LogSql, type Parameter, query } from '../log/sql.ts';
import { LOG_TABLES } from '../log/tables.ts';
import type { Connection } from '../sqlite/connection.ts';
import { openFile } from '../sqlite/format.ts';
import type { Steps } from '../steps.ts';
import { SideLog, sideLogPath } from './side-log.ts';
import type { LogKeeper, Source } from './source.ts';

function* isUnused(log: LogSql): Steps<boolean> {
  return (yield* queueNames(log)).length === 0;
}

/** Handles that are there before their log may have mirrors, at ids that nobody knows. Those must be told to dump. */
export async function startLog(keeper: LogKeeper, source: Source): Promise<void> {
  if (!(await keeper.readLog(isUnused)) || !(await source.holdsHandles())) return;
  await keeper.changeLog(function* (log) {
    if (yield* isUnused(log)) yield* skipLostIds(log);
  });
}

/** When the database has just got log tables, they carry on from the directory's log, so that mirrors notice nothing. */
export async function moveSideLog(
  keeper: LogKeeper,
  source: Source,
  directory: string,
  caseSensitive: boolean,
): Promise<void> {
  const path = sideLogPath(directory);
  if (!existsSync(path)) return;
  if (await keeper.readLog(isUnused)) {
    const sideLog = await SideLog.open(source, directory, caseSensitive);
    // Reading it makes it catch up.
    await sideLog.readLog(isUnused).finally(() => sideLog.close());
    const file = await openFile(path, { readOnly: false, caseSensitive });
    await keeper.changeLog((log) => copyTables(file, log)).finally(() => file.close());
  }
  for (const ending of ['-wal', '']) if (existsSync(path + ending)) renameSync(path + ending, `${path}.old${ending}`);
}

function* copyTables(file: Connection, log: LogSql): Steps<void> {
  if (!(yield* isUnused(log))) return;
  for (const table of LOG_TABLES) {
    yield* query(log, `DELETE FROM ${table}`);
    for (const row of file.statement<Parameter[]>(`SELECT * FROM ${table}`).raw().iterate()) {
      yield* query(log, `INSERT INTO ${table} VALUES (${row.map(() => '?').join(', ')})`, ...row);
    }
  }
}
