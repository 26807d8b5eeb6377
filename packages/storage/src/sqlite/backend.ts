import { type HandleRecord, HdlError, isPrefixHandle, toBarePrefix, toPrefixHandle } from '@hdl/core';
import type { Pace } from '@hdl/core/node';
import type { Backend, Transaction } from '../backend.ts';
import type { SqliteConfig } from '../config.ts';
import { readOnlyError } from '../errors.ts';
import type { LogSql } from '../log/sql.ts';
import { paged } from '../paging.ts';
import { Search } from '../search.ts';
import { run, type Steps } from '../steps.ts';
import type { IncomingDump, Page, SearchQuery } from '../store.ts';
import { backUpFile } from './backup.ts';
import type { Connection } from './connection.ts';
import { openStagedDump, Staging } from './dump.ts';
import { readFacts } from './format.ts';
import { listNames } from './listing.ts';
import { RecordCache } from './record-cache.ts';
import { readRow, SqliteRecords, whole } from './records.ts';
import { searchByIndex } from './search-index.ts';

const CACHED_PREFIXES = 10_000;

export class SqliteBackend implements Backend {
  readonly name = 'SQLite';
  readonly keepsEmptyRecords = true;
  readonly sharesRecords = false;
  readonly rollsBack = true;
  readonly caseSensitive: boolean;
  readonly readOnly: boolean;
  private readonly connection: Connection;
  private readonly records: SqliteRecords;
  private readonly homed = new Set<string>();
  /** The proxy asks for a handle's prefix handle on each redirect, and most servers do not hold it. */
  private readonly absentPrefixHandles = new Set<string>();
  private readonly cache: RecordCache;

  constructor(connection: Connection, config: SqliteConfig) {
    this.connection = connection;
    this.caseSensitive = config.caseSensitive;
    this.readOnly = config.readOnly;
    this.records = new SqliteRecords(connection, config.caseSensitive);
    this.cache = new RecordCache(config.caseSensitive);
    this.records.onChange = (key) => this.cache.delete(key);
    connection.onOutsideChange = () => {
      this.forgetAll();
      if (readFacts(connection).case_sensitive === Number(this.caseSensitive)) return;
      throw new HdlError('CASE_RULE_CHANGED', `The case rule of ${connection.path} changed while it was open.`, {
        remedy: 'Run the command again.',
      });
    };
  }

  read(handle: string): HandleRecord | undefined {
    return this.connection.read(() => this.cache.get(handle) ?? this.readAndKeep(handle));
  }

  isHomed(prefixHandle: string): boolean {
    return this.connection.read(() => {
      if (this.homed.has(prefixHandle)) return true;
      const isHomed = this.records.isHomed(toPrefixHandle(prefixHandle));
      if (isHomed && this.homed.size < CACHED_PREFIXES) this.homed.add(prefixHandle);
      return isHomed;
    });
  }

  async homedPrefixes(): Promise<string[]> {
    return this.connection.read(() => this.records.homedPrefixes());
  }

  async count(prefix?: string): Promise<number> {
    return this.connection.read(() => this.records.ranges.count(prefix && toBarePrefix(prefix)));
  }

  names(prefix: string, page: Page = {}): AsyncIterable<string[]> {
    return listNames(this.connection, this.records, toBarePrefix(prefix), page);
  }

  scan(after?: string): AsyncIterable<HandleRecord[]> {
    return paged((last) => this.connection.read(() => this.records.page(last?.handle ?? after).map(whole)));
  }

  search(query: SearchQuery, pace?: Pace): AsyncIterable<HandleRecord[]> {
    const search = new Search(query, pace);
    return searchByIndex(this.connection, search) ?? search.through(this.scan());
  }

  transact<T>(work: (transaction: Transaction) => Steps<T>): Promise<T> {
    return this.write(() => {
      this.forgetPrefixes();
      return run(work({ records: this.records, log: this.connection.log })) as T;
    });
  }

  async changeLog<T>(work: (log: LogSql) => Steps<T>, options?: { readonly scrub: boolean }): Promise<T> {
    if (this.readOnly) throw readOnlyError(this.name);
    return this.connection.changeLog(work, options?.scrub === true);
  }

  async readLog<T>(work: (log: LogSql) => Steps<T>): Promise<T> {
    return this.connection.read(() => run(work(this.connection.log)));
  }

  async openDump(): Promise<IncomingDump> {
    const write = (work: () => void): Promise<void> =>
      this.write(() => {
        this.forgetAll();
        work();
      });
    return this.connection.read(() => openStagedDump(new Staging(this.connection, this.caseSensitive), write));
  }

  backUp(target: string): Promise<void> {
    return backUpFile(this.connection.path, target);
  }

  async checkHealth(): Promise<void> {
    this.connection.requireInPlace();
    this.connection.read(() => this.connection.value('SELECT max(key) FROM handles'));
  }

  async close(): Promise<void> {
    this.connection.close();
  }

  private readAndKeep(handle: string): HandleRecord | undefined {
    const absent = isPrefixHandle(handle) && handle.length < 256 ? this.absentPrefixHandles : undefined;
    if (absent?.has(handle)) return undefined;
    const row = this.records.findRow(handle);
    if (!row) {
      if (absent && absent.size < CACHED_PREFIXES) absent.add(handle);
      return undefined;
    }
    const record = whole(readRow(row));
    this.cache.set(record.handle, row[1]);
    if (this.cache.hasOverflowed) this.connection.mapFile();
    return record;
  }

  private async write<T>(work: () => T): Promise<T> {
    if (this.readOnly) throw readOnlyError(this.name);
    return this.connection.write(work);
  }

  private forgetPrefixes(): void {
    this.homed.clear();
    this.absentPrefixHandles.clear();
  }

  private forgetAll(): void {
    this.forgetPrefixes();
    this.cache.clear();
  }
}
