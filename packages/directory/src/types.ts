import type { KeyObject } from 'node:crypto';
import type { Findings, Settings, Site, SiteServer, ValueReference } from '@hdl/core';

export interface ListenerConfig {
  /** Such as `hdl_tcp4`. */
  readonly name: string;
  readonly kind: 'udp' | 'tcp' | 'http';
  /** Absent: every address. */
  readonly address: string | undefined;
  readonly port: number;
  readonly logAccesses: boolean;
  /** From this server's entry in the site record with the same protocol and port; both if there is none. */
  readonly offers: { readonly query: boolean; readonly admin: boolean };
  /** The listener's block, for the keys that only its kind reads. */
  readonly settings: Settings;
}

export interface AdminLists {
  readonly server: readonly ValueReference[];
  readonly homeOnly: readonly ValueReference[];
  readonly backup: readonly ValueReference[];
  readonly replication: readonly ValueReference[];
  readonly status: readonly ValueReference[];
}

export interface ServiceConfig {
  readonly type: 'server' | 'cache';
  readonly admins: AdminLists;
  readonly serverAdminFullAccess: boolean;
  readonly anonymousFullAccess: boolean;
  readonly allowPrefixAdmins: boolean;
  readonly allowListing: boolean;
  /** Folded prefix handles. */
  readonly autoHomedPrefixes: readonly string[];
  readonly caseSensitive: boolean;
  readonly maxAuthMs: number;
  readonly maxSessionMs: number;
  readonly requireSessions: boolean;
  /** One of `Cipher`. */
  readonly sessionCipher: number;
  readonly allowRecursion: boolean;
  readonly followReferralsForOldClients: boolean;
  readonly statusHandle: boolean;
  readonly databaseStatusHandle: boolean;
  readonly monitor: boolean;
  /** The service asks no other: see `independent` in the configuration reference. */
  readonly independent: boolean;
}

export interface LogConfig {
  /** An absolute path. */
  readonly folder: string;
  readonly interval: 'never' | 'daily' | 'weekly' | 'monthly';
  /** 0 is Sunday. */
  readonly weekday: number;
}

/** What a server directory says, less its keys. */
export interface ServerDirectory {
  /** An absolute path. */
  readonly path: string;
  /** All of config.dct. Each feature reads its own keys from here or from `serverSettings`. */
  readonly settings: Settings;
  /** `server_config`, or `cache_config` on a caching server. */
  readonly serverSettings: Settings;
  /** Shared by all those readers. Nothing may be served while it holds problems. */
  readonly findings: Findings;
  readonly site: Site;
  readonly server: SiteServer;
  /** Of `server` in the site's list. */
  readonly position: number;
  readonly service: ServiceConfig;
  readonly listeners: readonly ListenerConfig[];
  readonly logs: LogConfig;
}

/** Asked only for an encrypted key, in the order privkey.bin, serverCertificatePrivateKey.bin, replpriv.bin. */
export type AskPassphrase = (keyFile: string) => Promise<Buffer>;

export interface ServerKeys {
  readonly privateKey: KeyObject;
  /** The HTTPS certificate or chain and its key, both PEM. */
  readonly tls: { readonly cert: string; readonly key: string };
}
