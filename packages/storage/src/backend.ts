import type { HandleRecord, HandleValue, MaybePromise } from '@hdl/core';
import type { LogSql } from './log/sql.ts';
import type { Steps } from './steps.ts';
import type { IncomingDump, Store } from './store.ts';

/** A record as a write finds it. A damaged one has no values, and can still be replaced or deleted. */
export interface Existing {
  readonly handle: string;
  readonly values: readonly HandleValue[] | undefined;
}

/** The records and prefixes as a transaction sees them. Prefix handles come folded. */
export interface RecordWriter {
  find(handle: string): MaybePromise<Existing | undefined>;
  put(record: HandleRecord, existing: Existing | undefined): MaybePromise<void>;
  delete(existing: Existing): MaybePromise<void>;
  isHomed(prefixHandle: string): MaybePromise<boolean>;
  setHomed(prefixHandle: string, homed: boolean): MaybePromise<void>;
}

export interface Transaction {
  readonly records: RecordWriter;
  readonly log: LogSql;
}

/** What differs between databases. `LoggedStore` adds the rules of writing, the change log and history. */
export interface Backend extends Omit<Store, 'log' | 'history' | 'write' | 'checkpoint'> {
  /** Whether other programs change records without logging it. */
  readonly sharesRecords: boolean;
  /** Runs the work apart from all other writers of these names and of the log. It may be tried several times. */
  transact<T>(names: readonly string[], work: (transaction: Transaction) => Steps<T>): Promise<T>;
  /** A transaction on the log alone. With `scrub`, what it removes is overwritten on disk where that is possible. */
  changeLog<T>(work: (log: LogSql) => Steps<T>, options?: { readonly scrub: boolean }): Promise<T>;
  readLog<T>(work: (log: LogSql) => Steps<T>): Promise<T>;
  backUp(target: string): Promise<void>;
  openDump(): Promise<IncomingDump>;
}
