import type { HomeRequest, Line, ProtocolName, RecordWrite, ValueReference } from '@hdl/core';

export interface WriteEntry {
  readonly kind: 'write';
  readonly line: number;
  readonly request: RecordWrite;
  /** The line of each of the request's values. */
  readonly valueLines?: readonly number[];
}

/** Where HOME and UNHOME ask for the site record. */
export interface ServerAddress {
  readonly address: string;
  readonly port: number;
  readonly protocol: ProtocolName;
}

/** One prefix of a HOME or UNHOME block. */
export interface HomingEntry {
  readonly kind: 'homing';
  readonly line: number;
  readonly request: HomeRequest;
  readonly server: ServerAddress;
}

export interface AuthenticateEntry {
  readonly kind: 'authenticate';
  readonly line: number;
  readonly identity: ValueReference;
  readonly proof: { readonly secret: Buffer } | { readonly keyFile: string; readonly passphrase: Buffer | undefined };
}

export interface SessionSettings {
  readonly useSession: boolean;
  readonly encrypt: boolean;
  readonly certify: boolean;
}

export interface SessionEntry {
  readonly kind: 'session';
  readonly line: number;
  readonly settings: SessionSettings;
}

/** A line that was not understood. Nothing of its block is carried out. */
export interface InvalidEntry {
  readonly kind: 'invalid';
  readonly line: number;
  readonly reason: string;
  /** Set on the first fault of an operation, so that each operation counts once in the log's total. */
  readonly counted?: boolean;
  /** A change of identity was lost, so what follows must not run as the previous one. */
  readonly endsIdentity?: boolean;
}

export type BatchEntry = WriteEntry | HomingEntry | AuthenticateEntry | SessionEntry | InvalidEntry;

/** Turns lines into entries as they come. Each call gives the entries that are complete by then. */
export interface EntryParser {
  push(lines: readonly Line[]): BatchEntry[];
  end(): BatchEntry[];
}

/** The operation's name in the log. */
export const OPERATION_NAMES = {
  create: 'create',
  addValues: 'add values',
  modifyValues: 'modify values',
  removeValues: 'remove values',
  delete: 'delete',
  home: 'home/unhome',
  unhome: 'home/unhome',
} as const;
