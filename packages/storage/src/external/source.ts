import type { HandleRecord, MaybePromise } from '@hdl/core';
import type { Backend, RecordWriter, Transaction } from '../backend.ts';
import type { LogSql } from '../log/sql.ts';
import { run, type Steps } from '../steps.ts';
import type { DumpPart } from '../store.ts';

export interface SourceWriter extends RecordWriter {
  /** Removes all handles and prefixes. */
  clear(): Promise<void>;
}

export type SourceReader = Pick<Backend, 'isHomed' | 'homedPrefixes' | 'count' | 'names' | 'scan' | 'search'> & {
  read(handle: string): Promise<HandleRecord | undefined>;
};

/** `log` is the one inside the source, if it has one. */
export type SourceWork<T> = (records: SourceWriter, log: LogSql | undefined) => MaybePromise<T>;

/** Records that are kept outside the server directory: in SQL tables, in DSpace or by a module. */
export interface Source
  extends Pick<Backend, 'name' | 'readOnly' | 'keepsEmptyRecords' | 'rollsBack' | 'checkHealth' | 'close'> {
  readonly reader: SourceReader;
  /** For reading the change log, if the source keeps that too. */
  readonly log: LogSql | undefined;
  holdsHandles(): Promise<boolean>;
  /** As of one moment, if the source can do that. */
  snapshot(): AsyncIterable<DumpPart>;
  transact<T>(work: SourceWork<T>, options: TransactOptions): Promise<T>;
}

export interface TransactOptions {
  /** Awaited before any change that cannot be rolled back. */
  readonly beforeCommit?: () => Promise<void>;
  /** As in `Backend`. */
  readonly handles?: readonly string[] | undefined;
}

export type SourceTransaction = Transaction & { readonly records: SourceWriter };

/** Joins a source's records to their change log, wherever that is. */
export interface LogKeeper extends Pick<Backend, 'changeLog' | 'readLog' | 'close'> {
  transact<T>(work: (transaction: SourceTransaction) => Steps<T>, handles?: readonly string[]): Promise<T>;
}

export function logInSource(source: Source, reader: LogSql): LogKeeper {
  const transact: LogKeeper['transact'] = (work, handles) =>
    source.transact((records, log) => run(work({ records, log: log as LogSql })), { handles });
  return {
    transact,
    changeLog: (work) => transact(({ log }) => work(log)),
    readLog: async (work) => run(work(reader)),
    close: async () => {},
  };
}
