import type { KeyObject } from 'node:crypto';
import type { DctObject, Site, ValueReference } from '@hdl/core';

export type Role = 'primary' | 'mirror' | 'cache';
export type Rotation = 'Never' | 'Monthly' | 'Weekly' | 'Daily';

export interface Addresses {
  /** The IP address that goes into the site record. */
  readonly public: string;
  readonly bind: string;
}

export interface Contact {
  readonly organization: string;
  readonly name: string;
  readonly phone: string;
  readonly email: string;
}

export type KeyPlan =
  | { readonly action: 'keep'; readonly publicKey: KeyObject }
  /** Without a `key`, one is generated. `replace` means that someone agreed to give up the present one. */
  | {
      readonly action: 'create' | 'replace';
      readonly key?: KeyObject | undefined;
      readonly passphrase?: Buffer | undefined;
    };

/** Every answer of a set-up. Nothing is written until it is complete. */
export interface SetupPlan {
  /** The config.dct that the directory has. */
  readonly previousConfig?: DctObject | undefined;
  readonly role: Role;
  /** The service never contacts the root, and holds its administrator's key itself. */
  readonly independent: boolean;
  /** Bare. Without one, the files get a placeholder. */
  readonly prefix?: string | undefined;
  /** In place of the usual administrator of the prefix. */
  readonly admin?: ValueReference | undefined;
  readonly addresses: Addresses;
  /** Of a dual-stack server, whose `addresses` are then IPv4. */
  readonly ipv6?: Addresses | undefined;
  readonly port: number;
  readonly httpPort: number;
  readonly udp: boolean;
  readonly logAccesses: boolean;
  readonly rotation: Rotation;
  /** The site that a mirror copies. */
  readonly source?: Site | undefined;
  readonly serial: number;
  readonly description: string;
  readonly contact: Contact;
  readonly serverKey: KeyPlan;
  /** The administrator's key, or on a mirror the replication key. A caching server has none. */
  readonly identityKey?: KeyPlan | undefined;
}

/** What set-up writes where the operator's prefix belongs, when it was not told the prefix. */
export const PREFIX_PLACEHOLDER = 'YOUR_PREFIX';
