import type { ListenerConfig } from '@hdl/directory';
import type { Replication } from '@hdl/replication';
import type { ServerParts } from './service/parts.ts';
import type { Service } from './service/service.ts';
import type { WireEndpoint } from './wire/endpoint.ts';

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
