import type { Resolver } from '@hdl/client';
import type { ServerDirectory, ServerKeys } from '@hdl/directory';
import type { Store } from '@hdl/storage';
import type { Logs } from '../logs/index.ts';
import type { RequestStats } from '../logs/stats.ts';
/** What the service is built from. */
export interface ServerParts {
  readonly directory: ServerDirectory;
  readonly keys: ServerKeys;
  readonly store: Store;
  /** Reaches other services. An independent service has none. */
  readonly resolver: Resolver | undefined;
  /** Reaches the other servers of this site, if there are any. */
  readonly siteResolver: Resolver | undefined;
  readonly logs: Logs;
  readonly stats: RequestStats;
}
