import type { HandleRecord, MaybePromise } from '@hdl/core';
import type { Backend, RecordWriter } from '../backend.ts';
import type { LogSql } from '../log/sql.ts';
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
