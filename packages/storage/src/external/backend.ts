import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Backend } from '../backend.ts';
import type { StoreConfig } from '../config.ts';
import { copyContent, replicationStateOf } from '../copy.ts';
import { readOnlyError } from '../errors.ts';
import { adoptPositions } from '../log/queues.ts';
import { query } from '../log/sql.ts';
import { removeDatabase, writeBackup } from '../sqlite/backup.ts';
import type { Connection } from '../sqlite/connection.ts';
import { openStagedDump, Staging } from '../sqlite/dump.ts';
import { openFile } from '../sqlite/format.ts';
import { wait } from '../steps.ts';
import type { IncomingDump } from '../store.ts';
import { moveSideLog, startLog } from './log-start.ts';
import { SideLog } from './side-log.ts';
import { type LogKeeper, logInSource, type Source } from './source.ts';

/** Gives a source what it lacks of a back end: a change log, a place to receive dumps, and backups. */
export async function openExternalBackend(source: Source, config: StoreConfig): Promise<Backend> {
  const { caseSensitive, standsAlone } = config;
  const { name, readOnly, keepsEmptyRecords, rollsBack } = source;
  const directory = standsAlone ? mkdtempSync(join(tmpdir(), 'hdl-')) : config.directory;
  const open: Partial<{ keeper: LogKeeper; dumpFile: Promise<Connection> }> = {};

  async function close(): Promise<void> {
    await open.keeper?.close();
    await source.close();
    await open.dumpFile?.then(closeDumpFile, () => {});
    if (standsAlone) rmSync(directory, { recursive: true, force: true });
  }

  function closeDumpFile(file: Connection): void {
    const isEmpty = file.read(() => new Staging(file, caseSensitive).progress()) === undefined;
    file.close();
    if (isEmpty) removeDatabase(file.path);
  }

  try {
    open.keeper = source.log ? logInSource(source, source.log) : await SideLog.open(source, directory, caseSensitive);
    if (!readOnly && source.log) await moveSideLog(open.keeper, source, directory, caseSensitive);
    if (!readOnly) await startLog(open.keeper, source);
  } catch (error) {
    await close();
    throw error;
  }
  const { keeper } = open;
  const refuse = (): Promise<never> => Promise.reject(readOnlyError(name));

  const backend: Backend = {
    ...source.reader,
    name,
    caseSensitive,
    readOnly,
    keepsEmptyRecords,
    rollsBack,
    sharesRecords: true,
    transact: readOnly ? refuse : (work, handles) => keeper.transact(work, handles),
    changeLog: readOnly ? refuse : (work, options) => keeper.changeLog(work, options),
    readLog: (work) => keeper.readLog(work),
    async openDump() {
      if (readOnly) return refuse();
      open.dumpFile ??= openFile(join(directory, 'incoming-dump.sqlite'), { readOnly, caseSensitive });
      return dumpIntoSource(await open.dumpFile, keeper, caseSensitive);
    },
    backUp: (target) =>
      writeBackup(target, async (path) => {
        const file = await openFile(path, { readOnly: false, caseSensitive });
        const dump = openStagedDump(new Staging(file, caseSensitive), (work) => file.write(work));
        await copyContent({ content: source.snapshot(), state: replicationStateOf(backend), targets: [dump] }).finally(
          () => file.close(),
        );
      }),
    checkHealth: () => source.checkHealth(),
    close,
  };
  return backend;
}

/** The dump gathers in a file, and goes into the source in one transaction. */
function dumpIntoSource(file: Connection, keeper: LogKeeper, caseSensitive: boolean): IncomingDump {
  const staging = new Staging(file, caseSensitive);
  return openStagedDump(
    staging,
    (work) => file.write(work),
    async (positions, { merge }) => {
      await file.write(() => staging.prepare());
      await keeper.transact(function* (transaction) {
        if (!merge) {
          yield* wait(transaction.records.clear());
          yield* query(transaction.log, 'DELETE FROM hdl_last_changes');
        }
        yield* staging.layOver(transaction);
        yield* adoptPositions(transaction.log, positions, merge);
      });
      await file.write(() => staging.discard());
    },
  );
}
