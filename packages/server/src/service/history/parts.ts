import type { MaybePromise, RecordWrite } from '@hdl/core';
import type { Access } from '../access.ts';
import type { ServerParts } from '../parts.ts';
import type { Call, Outcome } from '../types.ts';
export interface HistoryParts extends ServerParts {
  readonly access: Access;
  /** An ordinary write, with all of its checks. */
  write(request: RecordWrite, call: Call): MaybePromise<Outcome>;
}
