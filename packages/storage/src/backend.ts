import type { HandleRecord, HandleValue, MaybePromise } from '@hdl/core';
import type { LogSql } from './log/sql.ts';
import type { Steps } from './steps.ts';
import type { Change, IncomingDump, Store } from './store.ts';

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
  /** Hears of each local change before it is made, where records and log do not commit together. */
  readonly announce?: (change: Change) => void;
}

/** What differs between databases. `LoggedStore` adds the rules of writing, the change log and history. */
export interface Backend extends Omit<Store, 'clock' | 'log' | 'history' | 'write' | 'checkpoint'> {
  /** Whether other programs change records without logging it. */
  readonly sharesRecords: boolean;
  /** Whether a transaction that fails leaves no change behind. If not, each write gets its own. */
  readonly rollsBack: boolean;
  /** Runs the work apart from all other writers. It may be tried several times. `handles` hints at what it reads. */
  transact<T>(work: (transaction: Transaction) => Steps<T>, handles?: readonly string[]): Promise<T>;
  /** A transaction on the log alone. With `scrub`, what it removes is overwritten on disk where that is possible. */
  changeLog<T>(work: (log: LogSql) => Steps<T>, options?: { readonly scrub: boolean }): Promise<T>;
  readLog<T>(work: (log: LogSql) => Steps<T>): Promise<T>;
  backUp(target: string): Promise<void>;
  openDump(): Promise<IncomingDump>;
}
