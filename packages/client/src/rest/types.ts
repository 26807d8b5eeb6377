// The JSON of the routes that hdl adds to the REST API. Times are ISO 8601, in UTC.
import type { ValueJson } from '@hdl/core';

/** History withholds the data of secret keys, and of values that nobody may read. */
export type ShownValue = ValueJson | (Omit<ValueJson, 'data'> & { readonly hidden: true });

export interface ValueChange {
  readonly index: number;
  readonly before?: ShownValue | undefined;
  readonly after?: ShownValue | undefined;
}

export type RecordAction = 'create' | 'update' | 'delete';

export interface VersionJson {
  readonly version: number;
  readonly time: string;
  readonly author: string;
  readonly action: RecordAction;
  readonly changes: readonly ValueChange[];
}

/** What a restore or an undo did not bring back. */
export type LeftOut =
  /** A secret, key, group or grant that has since been replaced or removed. `withAccess` brings it back. */
  | { readonly reason: 'access'; readonly index: number; readonly type: string }
  /** One or more private values that the caller could not read when they were current. */
  | { readonly reason: 'private' };

/** Absent if nothing was left out. */
interface Omissions {
  readonly leftOut?: readonly LeftOut[] | undefined;
}

export interface RestoreJson extends Omissions {
  readonly handle: string;
  /** What was restored, with `previous` spelled out as `before-N`. */
  readonly restored: string;
  /** From the current record to the restored one. */
  readonly changes: readonly ValueChange[];
}

/** What an undo did to one handle, or in a dry run would do. */
export type UndoEntry = Omissions & {
  readonly handle: string;
  /** With `leftOut`: the version to restore to get the whole record, as `before-N`. */
  readonly restore?: string | undefined;
} & (
    | {
        readonly result: 'undone';
        readonly action: RecordAction;
        /** Only for a caller who may read the handle's history. */
        readonly changes?: readonly ValueChange[] | undefined;
      }
    | { readonly result: 'unchanged' }
    | {
        readonly result: 'changedSince';
        readonly changedBy?: string | undefined;
        readonly changedAt?: string | undefined;
      }
    | { readonly result: 'refused'; readonly message: string }
  );
