import { codeOf, type ErrorCode, HdlError, messageOf } from '@hdl/core';
import { StoreUnavailableError } from '../errors.ts';

const RESTORE = 'Restore a backup with "hdl dbtool restore", which keeps the damaged files.';
const PERMISSIONS = 'Check that this user may read and write the file and its folder.';

/** By SQLite's primary result code: our code, what happened, what to do. */
const EXPLANATIONS: Readonly<Record<string, readonly [ErrorCode, string, string]>> = {
  FULL: ['STORE_FULL', 'cannot grow: the disk is full', 'Free some space; writes then work again.'],
  BUSY: ['STORE_LOCKED', 'is locked by another program', 'End the program that holds a transaction open on it.'],
  CORRUPT: ['STORE_DAMAGED', 'is damaged', RESTORE],
  NOTADB: ['STORE_DAMAGED', 'is damaged, or is not a SQLite database', RESTORE],
  CANTOPEN: ['STORE_FAILED', 'cannot be opened', PERMISSIONS],
  READONLY: ['STORE_FAILED', 'cannot be written', PERMISSIONS],
  IOERR: ['STORE_FAILED', 'cannot be read or written', 'Check whether the disk is full, over a quota or failing.'],
};

export function damagedFileError(path: string, what: string): HdlError {
  return new HdlError('STORE_DAMAGED', `${path} ${what}.`, { remedy: RESTORE });
}

export function isBusy(error: unknown): boolean {
  return codeOf(error)?.startsWith('SQLITE_BUSY') === true;
}

/** Any error that is not SQLite's comes back as it is. */
export function explainSqliteError(cause: unknown, path: string): unknown {
  const [origin, primary = ''] = codeOf(cause)?.split('_') ?? [];
  if (origin !== 'SQLITE') return cause;
  const explanation = EXPLANATIONS[primary];
  if (!explanation) return new HdlError('STORE_FAILED', `${path}: ${messageOf(cause)}.`, { cause });
  const [code, what, remedy] = explanation;
  // A damaged page fails only the writes that touch it.
  const Failure = code === 'STORE_DAMAGED' ? HdlError : StoreUnavailableError;
  return new Failure(code, `${path} ${what} (${codeOf(cause)}).`, { cause, remedy });
}
