import type { Backend, Transaction } from '../backend.ts';
import type { LogSql } from '../log/sql.ts';
import { run, type Steps } from '../steps.ts';
import type { Source, SourceWriter } from './source.ts';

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
