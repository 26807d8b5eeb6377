import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { systemClock } from '@hdl/core';
import type { LogSql } from '../log/sql.ts';
import { logLocalChanges } from '../log/writing.ts';
import type { Connection } from '../sqlite/connection.ts';
import { openFile } from '../sqlite/format.ts';
import { run, type Steps } from '../steps.ts';
import { effectIfMade, type Intent, IntentFile, intentOf } from './intents.ts';
import type { LogKeeper, Source, SourceTransaction } from './source.ts';

export const sideLogPath = (directory: string): string => join(directory, 'changes.sqlite');

/**
 * The change log in a file of the server directory. It cannot commit together with the source, so the order is: note
 * the intent on disk, commit the source, commit the log. Whoever finds an intent that the log lacks looks at the source
 * and logs what was really done. So pullers never hear of a change early, and never miss one.
 */
export class SideLog implements LogKeeper {
  private readonly source: Source;
  private readonly caseSensitive: boolean;
  private readonly intents: IntentFile;
  private readonly reader: Connection;
  /** Apart from the reader, since its transactions stay open while the source is asked. */
  private readonly writer: Connection;
  private lastInLine: Promise<unknown> = Promise.resolve();
  private inLine = 0;

  static async open(source: Source, directory: string, caseSensitive: boolean): Promise<SideLog> {
    const path = sideLogPath(directory);
    const options = { readOnly: source.readOnly, caseSensitive };
    const writer = await openFile(path, options);
    const reader = existsSync(path) ? await openFile(path, options) : writer;
    return new SideLog(source, caseSensitive, new IntentFile(join(directory, 'changes.pending')), reader, writer);
  }

  private constructor(
    source: Source,
    caseSensitive: boolean,
    intents: IntentFile,
    reader: Connection,
    writer: Connection,
  ) {
    this.source = source;
    this.caseSensitive = caseSensitive;
    this.intents = intents;
    this.reader = reader;
    this.writer = writer;
  }

  transact<T>(work: (transaction: SourceTransaction) => Steps<T>, handles?: readonly string[]): Promise<T> {
    return this.inTurn(async () => {
      for (;;) {
        const done = await this.writer.writeAcrossTurns(async () => {
          // What is caught up gets a commit of its own, before its intents are overwritten.
          return (await this.catchUp()) ? undefined : { result: await this.attempt(work, handles) };
        });
        if (done) return done.result;
      }
    });
  }

  changeLog<T>(work: (log: LogSql) => Steps<T>, options?: { readonly scrub: boolean }): Promise<T> {
    return this.inTurn(() => this.writer.changeLog(work, options?.scrub === true));
  }

  async readLog<T>(work: (log: LogSql) => Steps<T>): Promise<T> {
    if (this.inLine === 0 && !this.source.readOnly && !this.intents.isEmpty()) {
      await this.inTurn(() => this.writer.writeAcrossTurns(() => this.catchUp()));
    }
    return this.reader.read(() => run(work(this.reader.log)));
  }

  async close(): Promise<void> {
    await this.lastInLine;
    this.reader.close();
    this.writer.close();
  }

  private attempt<T>(work: (transaction: SourceTransaction) => Steps<T>, handles?: readonly string[]): Promise<T> {
    const { log, database } = this.writer;
    const logVersion = this.newestVersion();
    let intents: Intent[] = [];
    const beforeCommit = async (): Promise<void> => {
      if (intents.length > 0) await this.intents.save(logVersion, intents);
    };
    database.exec('SAVEPOINT attempt');
    return this.source.transact(
      (records) => {
        database.exec('ROLLBACK TO attempt');
        intents = [];
        return run(work({ records, log, announce: (change) => intents.push(intentOf(change)) }));
      },
      { handles, beforeCommit },
    );
  }

  /** Needs the write lock. Tells whether anything was logged. */
  private async catchUp(): Promise<boolean> {
    const effects = [];
    for (const intent of this.intents.unlogged(this.newestVersion())) {
      const effect = await effectIfMade(intent, this.source.reader);
      if (effect) effects.push([effect, ''] as const);
    }
    const rules = {
      clock: systemClock,
      caseSensitive: this.caseSensitive,
      keepsEmptyRecords: true,
      sharesRecords: true,
      keepsHistory: false,
    };
    await run(logLocalChanges(this.writer.log, effects, rules));
    if (effects.length === 0) this.intents.clear();
    return effects.length > 0;
  }

  private newestVersion(): number {
    return this.writer.value<number>('SELECT newest_version FROM hdl_log') ?? 0;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    this.inLine++;
    const result = this.lastInLine.then(work).finally(() => {
      this.inLine--;
      this.reader.stopReading();
    });
    this.lastInLine = result.catch(() => {});
    return result;
  }
}
