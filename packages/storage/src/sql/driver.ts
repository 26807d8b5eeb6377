import type { ConnectionOptions } from 'node:tls';
import type { Host } from './jdbc-url.ts';

export type Row = readonly unknown[];
export type Argument = string | number | boolean | Buffer | null;
/** A value's data is wrapped, so that no trace can show it. */
export type Bound = Argument | { readonly secret: Buffer };

export interface Result {
  readonly rows: Row[];
  readonly columns: readonly string[];
}

/** One connection. Parameters are written `?`. */
export interface Link {
  query(sql: string, parameters: readonly Argument[]): Promise<Result>;
  /** For a result of any size. The link is of no use afterwards. */
  stream(sql: string, parameters: readonly Argument[]): AsyncIterable<Row>;
  /** Begins a transaction, and waits for the lock that keeps other servers' writes out. */
  beginWrite(lockedByLog: boolean): Promise<void>;
  endWrite(how: 'COMMIT' | 'ROLLBACK'): Promise<void>;
  beginSnapshot(): Promise<void>;
  isStandby(): Promise<boolean>;
  /** `abruptly` is for a link that may not answer. */
  close(abruptly: boolean): void;
}

export type Failure =
  /** The connection is of no more use. */
  | 'lost'
  /** Another transaction won, and this one may be tried again. */
  | 'conflict'
  /** A lock was not had in time, or the database is out of space. */
  | 'busy'
  /** Perhaps a race with a program that takes no lock. */
  | 'duplicate'
  | 'missingTable'
  /** A name cannot be put in the column's character set. */
  | 'badText'
  | 'refused';

export interface Driver {
  readonly name: string;
  /** An SQL condition that holds for every row that anyone may read. */
  readonly isPublic: string;
  /** Gives a row if the table exists. */
  readonly findTable: string;
  connect(host: Host, tls: ConnectionOptions | undefined, onLost: () => void): Promise<Link>;
  classify(error: unknown): Failure;
  /** What about this database puts handles at risk. */
  hazards(query: (sql: string) => Promise<Row[]>, hasLog: boolean): Promise<string[]>;
}
