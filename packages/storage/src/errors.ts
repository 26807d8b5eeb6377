import { HdlError } from '@hdl/core';

export type Warn = (message: string) => void;

/** The store as a whole cannot be used just now, so trying a group's writes one by one would not help. */
export class StoreUnavailableError extends HdlError {}

export function readOnlyError(storeName: string): HdlError {
  return new HdlError('STORE_READ_ONLY', `The ${storeName} storage is read-only.`);
}

export function damagedRecordError(handle: string): HdlError {
  return new HdlError('RECORD_DAMAGED', `The stored record of ${handle} is damaged.`, {
    remedy: 'Restore a backup, or remove the handle with "hdl dbremove" and create it again.',
  });
}
