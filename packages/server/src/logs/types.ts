import type { ErrorLog, ValueReference } from '@hdl/core';

export interface AccessEntry {
  readonly address: string;
  /** Such as `UDP:HDL(2.11)`, `HTTP:HDLApi` or `HTTP:HDLProxy`. */
  readonly kind: string;
  readonly opCode: number;
  readonly responseCode: number;
  /** `Date.now()` when the request arrived. */
  readonly startedAt: number;
  readonly identity: ValueReference | undefined;
  readonly handle: string | undefined;
}

/** Writing never throws and never waits for the disk. */
export interface Logs {
  readonly errors: ErrorLog;
  access(entry: AccessEntry): void;
  close(): Promise<void>;
}
