import type { NetworkOverrides } from '@hdl/client/settings';
import type { Findings, Site, SiteServer } from '@hdl/core';
import type { StoreConfig } from '@hdl/storage';
import type { ExtensionConfig } from './settings/extensions.ts';
import type { HttpSettings } from './settings/http.ts';
import type { ListenerConfig } from './settings/listeners.ts';
import type { LogConfig } from './settings/logs.ts';
import type { ReplicationSettings } from './settings/replication.ts';
import type { ServerType, ServiceSettings } from './settings/service.ts';

/** What a server directory says, less its keys. */
export interface ServerDirectory {
  /** An absolute path. */
  readonly path: string;
  /** All that is wrong or doubtful in it. Nothing may be served while there are problems. */
  readonly findings: Findings;
  readonly site: Site;
  readonly server: SiteServer;
  /** Of `server` in the site's list. */
  readonly position: number;
  readonly type: ServerType;
  readonly settings: ServiceSettings;
  readonly http: HttpSettings;
  readonly listeners: readonly ListenerConfig[];
  readonly logs: LogConfig;
  /** For the server's own requests. */
  readonly network: NetworkOverrides;
  readonly replication: ReplicationSettings;
  readonly extensions: readonly ExtensionConfig[];
  /** To open it, take `checkedStoreConfig`. */
  readonly store: StoreConfig;
  /** The part of the findings that concerns the store. */
  readonly storeFindings: Findings;
}
