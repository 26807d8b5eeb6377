import type { Resolver } from '@hdl/client';
import type { ListenerConfig, ServerDirectory, ServerKeys } from '@hdl/directory';
import type { Replication } from '@hdl/replication';
import type { Store } from '@hdl/storage';
import type { RequestStats } from './logs/stats.ts';
import type { Logs } from './logs/types.ts';
import type { Service } from './service/service.ts';
import type { WireEndpoint } from './wire/endpoint.ts';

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

/** What a listener needs. */
export interface ServerContext extends ServerParts {
  readonly service: Service;
  readonly replication: Replication;
  readonly wire: WireEndpoint;
}

export interface Listener {
  readonly config: ListenerConfig;
  /** Rejects with the system's error if the address cannot be bound. */
  listen(): Promise<void>;
  /** Takes nothing new, and settles when the requests under way are answered. */
  close(): Promise<void>;
}
