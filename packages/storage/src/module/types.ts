// What `import type { ... } from 'hdl/storage'` gives. It is kept for good, and so refers to no type of our own.

type MaybePromise<T> = T | Promise<T>;

/** A value as a module gets it. */
export interface StoredValue {
  readonly index: number;
  readonly type: string;
  readonly data: Uint8Array;
  /** 0: `ttl` is a number of seconds. 1: it is the time of expiry. */
  readonly ttlType: number;
  readonly ttl: number;
  /** Seconds since 1970. */
  readonly timestamp: number;
  /** 8 admin read, 4 admin write, 2 public read, 1 public write. */
  readonly permissions: number;
  readonly references: readonly { readonly handle: string; readonly index: number }[];
}

/** A value as a module gives it. What it leaves out gets the usual default. */
export type ModuleValue = Partial<Omit<StoredValue, 'data'>> & {
  readonly index: number;
  readonly type: string;
  readonly data: string | Uint8Array;
};

/**
 * Where a module keeps handles. Handles come in upper case unless the server is case-sensitive, and prefixes come bare
 * and in upper case. The server checks permissions, makes one change at a time and keeps the change log.
 */
export interface ModuleStorage {
  /** Gives nothing if there is no such handle. */
  read(handle: string): MaybePromise<readonly ModuleValue[] | undefined | null>;
  /** The homed prefixes, as `12345` or `0.NA/12345`. It is asked at every request. */
  prefixes(): MaybePromise<Iterable<string>>;
  /** In a steady order: at least the handles of the prefix, or all if none is given. Lists, searches and dumps need it. */
  handles?(prefix?: string): MaybePromise<Iterable<string> | AsyncIterable<string>>;
  /** Creates the record, or replaces all its values. Without `put` and `delete` the storage is read-only. */
  put?(handle: string, values: readonly StoredValue[]): MaybePromise<unknown>;
  delete?(handle: string): MaybePromise<unknown>;
  home?(prefix: string): MaybePromise<unknown>;
  unhome?(prefix: string): MaybePromise<unknown>;
  close?(): MaybePromise<unknown>;
}

/** The default export of the file named by `storage_module`. */
export type StorageModule = (options: {
  /** The `storage_config` block. */
  readonly config: Readonly<Record<string, unknown>>;
  readonly serverDir: string;
  readonly caseSensitive: boolean;
}) => MaybePromise<ModuleStorage>;
