import { andThen, Flag, type HandleValue, isPublic, type MaybePromise } from '@hdl/core';
import type { Complain } from '../../logs/flood-guard.ts';
import type { ServerParts } from '../parts.ts';
import { isServedBySite, isThisServersShare } from '../responsibility.ts';
import { RemoteRecords } from './remote-records.ts';

type Values = readonly HandleValue[] | undefined;

/** How far to go for a prefix handle that is not stored here. */
export type RootUse = 'wait' | 'background' | 'never';

const FLAGS = Flag.recursive | Flag.cacheCertify | Flag.publicOnly;

/** The records that templates and locations refer to: all the values of one stored here, the public ones of others. */
export class Records {
  private readonly parts: ServerParts;
  private readonly siblings: RemoteRecords | undefined;
  /** Absent in an independent service. */
  private readonly world: RemoteRecords | undefined;

  constructor(parts: ServerParts, complain: Complain) {
    this.parts = parts;
    this.siblings = parts.siteResolver && new RemoteRecords(parts.siteResolver, complain);
    this.world = parts.resolver && new RemoteRecords(parts.resolver, complain);
  }

  /** Whether strangers may have this server resolve other services' handles. */
  get recurses(): boolean {
    const { type, settings } = this.parts.directory;
    return type === 'cache' || settings.allow_recursion;
  }

  isHomed(handle: string): MaybePromise<boolean> {
    return isServedBySite(this.parts.store, handle);
  }

  /** For a handle under a homed prefix, which another server of the site may hold. */
  readInSite(handle: string, recursionCount = 0): MaybePromise<Values> {
    if (!handle.includes('/') || isThisServersShare(this.parts, handle)) {
      return andThen(this.parts.store.read(handle), (record) => record?.values);
    }
    return this.siblings?.read(handle, { flags: FLAGS, recursionCount });
  }

  readElsewhere(handle: string, { flags = 0, recursionCount = 0 }): MaybePromise<Values> {
    return this.world?.read(handle, { flags: FLAGS | flags, recursionCount });
  }

  /** The public values that another server holds, as far as a stranger may have them fetched. */
  async readPublic(handle: string, flags: number): Promise<readonly HandleValue[]> {
    if (await this.isHomed(handle)) return (await this.readInSite(handle))?.filter(isPublic) ?? [];
    return (this.recurses && (await this.readElsewhere(handle, { flags }))) || [];
  }

  /** Only its public values, as the root would give them. */
  readPrefix(prefixHandle: string, root: RootUse): MaybePromise<Values> {
    return andThen(this.parts.store.read(prefixHandle), (record) => {
      if (record || root === 'never' || !this.world) return record?.values.filter(isPublic);
      const options = { flags: FLAGS | Flag.certify };
      return root === 'wait' ? this.world.read(prefixHandle, options) : this.world.peek(prefixHandle, options);
    });
  }
}
