import { toPrefixHandle } from '@hdl/core';
import type { Transaction } from '../backend.ts';
import { LastChanges, supersedes } from '../log/last-changes.ts';
import { adoptPositions, readNote, writeNote } from '../log/queues.ts';
import { query } from '../log/sql.ts';
import { lastChangesTable } from '../log/tables.ts';
import { run, type Steps, wait } from '../steps.ts';
import type { DumpPart, IncomingDump, LastChange, Position } from '../store.ts';
import type { Connection } from './connection.ts';
import { CONTENT_TABLES, SQLITE_TYPES } from './format.ts';
import { SqliteRecords, whole } from './records.ts';

const PROGRESS_NOTE = 'incoming dump';
const TABLES = [...Object.keys(CONTENT_TABLES), 'hdl_last_changes'];

// History reads a handle's newest version from the record itself, which is about to change with no entry in the log.
const KEEP_NEWEST_RESULTS = `UPDATE hdl_changes SET later = (
    SELECT record FROM handles WHERE key = CAST(iif(?, handle, folded_handle) AS TEXT)
  ) WHERE later IS NULL AND version IN (
    SELECT max(version) FROM hdl_changes WHERE folded_handle IS NOT NULL GROUP BY iif(?, handle, folded_handle)
  )`;

/** A second set of content tables, filled beside the live ones and then swapped in. The caller holds the transaction. */
export class Staging {
  readonly records: SqliteRecords;
  readonly lastChanges: LastChanges;
  private readonly connection: Connection;
  private readonly caseSensitive: boolean;

  constructor(connection: Connection, caseSensitive: boolean) {
    this.connection = connection;
    this.caseSensitive = caseSensitive;
    this.records = new SqliteRecords(connection, caseSensitive, 'incoming_');
    this.lastChanges = new LastChanges(connection.log, caseSensitive, 'incoming_hdl_last_changes');
  }

  prepare(): void {
    const { database } = this.connection;
    if (this.connection.value("SELECT 1 FROM sqlite_schema WHERE name = 'incoming_handles'")) return;
    for (const [name, columns] of Object.entries(CONTENT_TABLES)) {
      database.exec(`CREATE TABLE incoming_${name} ${columns}`);
    }
    database.exec(lastChangesTable('incoming_hdl_last_changes', SQLITE_TYPES));
  }

  add({ records = [], prefixes = [], lastChanges = [] }: DumpPart, progress: string): void {
    this.prepare();
    for (const record of records) this.records.put(record, this.records.find(record.handle));
    for (const prefix of prefixes) this.records.setHomed(toPrefixHandle(prefix), true);
    for (const change of lastChanges) void run(this.lastChanges.offer(change));
    void run(writeNote(this.connection.log, PROGRESS_NOTE, progress));
  }

  progress(): string | undefined {
    return run(readNote(this.connection.log, PROGRESS_NOTE)) as string | undefined;
  }

  discard(): void {
    for (const name of TABLES) this.connection.database.exec(`DROP TABLE IF EXISTS incoming_${name}`);
    void run(writeNote(this.connection.log, PROGRESS_NOTE, undefined));
  }

  swapIn(): void {
    for (const name of TABLES) {
      this.connection.database.exec(`DROP TABLE ${name}; ALTER TABLE incoming_${name} RENAME TO ${name}`);
    }
  }

  finish(positions: ReadonlyMap<string, Position>, merge: boolean): void {
    this.prepare();
    this.connection.statement(KEEP_NEWEST_RESULTS).run(Number(this.caseSensitive), Number(this.caseSensitive));
    const { log } = this.connection;
    if (merge) void run(this.layOver({ records: new SqliteRecords(this.connection, this.caseSensitive), log }));
    else this.swapIn();
    this.discard();
    void run(adoptPositions(log, positions, merge));
  }

  /** Writes what was received into a store, except where the store has a later change. */
  *layOver({ records, log }: Transaction): Steps<void> {
    const live = new LastChanges(log, this.caseSensitive);
    const hasEntries = (yield* query(log, 'SELECT 1 AS found FROM hdl_last_changes LIMIT 1')).length > 0;
    for (const record of this.records.all()) {
      if (hasEntries && !(yield* this.isLatest(live, 'handle', record.handle))) continue;
      const existing = yield* wait(records.find(record.handle));
      yield* wait(records.put(whole(record), existing));
    }
    for (const prefix of this.records.homedPrefixes()) {
      if (!(yield* this.isLatest(live, 'prefix', prefix)) || (yield* wait(records.isHomed(prefix)))) continue;
      yield* wait(records.setHomed(prefix, true));
    }
    yield* live.offerAllOf(this.lastChanges);
  }

  private *isLatest(live: LastChanges, of: LastChange['of'], handle: string): Steps<boolean> {
    const received = (yield* this.lastChanges.get({ of, handle })) ?? { time: -1, priority: 0 };
    return supersedes(received, yield* live.get({ of, handle }));
  }
}

export function openStagedDump(
  staging: Staging,
  write: (work: () => void) => Promise<void>,
  finish: IncomingDump['finish'] = (positions, { merge }) => write(() => staging.finish(positions, merge)),
): IncomingDump {
  let progress = staging.progress();
  return {
    get progress() {
      return progress;
    },
    async add(part, note) {
      await write(() => staging.add(part, note));
      progress = note;
    },
    async restart() {
      await write(() => staging.discard());
      progress = undefined;
    },
    finish,
  };
}
