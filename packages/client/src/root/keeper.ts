import {
  Flag,
  foldCase,
  hasCode,
  isPublic,
  messageOf,
  type Operation,
  ResponseCode,
  resolveRequest,
  sameValues,
} from '@hdl/core';
import { DEFAULT_FLAGS, type ServerResponse } from '../exchange/call.ts';
import { selectsAll } from '../lookup/cache.ts';
import type { Dispatcher } from '../lookup/dispatcher.ts';
import type { Root } from '../lookup/locator.ts';
import { ROOT_HANDLE } from '../lookup/service-values.ts';
import type { ClientSettings } from '../settings/index.ts';
import {
  type Bootstrap,
  readBootstrap,
  rootKeysOf,
  sitesOf,
  TRUST_HANDLE,
  valuesOf,
  writeBootstrap,
} from './bootstrap.ts';
import { fetchBootstrap } from './refresh.ts';

const MAX_AGE_MS = 23 * 3_600_000;
const FIRST_PAUSE_MS = 5000;
const LONGEST_PAUSE_MS = 3_600_000;
/** Lets a short-lived command finish a refresh, or else it would never get one. */
const CLOSING_GRACE_MS = 3000;

export interface KeeperParts {
  readonly directory: string;
  readonly settings: ClientSettings;
  /** Makes a dispatcher with an empty cache that starts from this root. */
  dispatcherFor(root: Root): Dispatcher;
  warn(message: string): void;
}

/** Holds the root's records, and refreshes them in the background while they are in use. It sets no repeating timer. */
export class RootKeeper {
  private readonly parts: KeeperParts;
  private bootstrap: Bootstrap;
  private root: Root;
  /** A client whose files route everything elsewhere must never contact the root. */
  private used = false;
  private lacksPreferred = false;
  private refreshing: Dispatcher | undefined;
  private pauseMs = FIRST_PAUSE_MS;
  private notBefore = 0;

  constructor(parts: KeeperParts) {
    this.parts = parts;
    this.bootstrap = readBootstrap(parts.directory, parts.settings.refreshesRoot);
    this.root = this.describeRoot();
  }

  current(): Root {
    return this.root;
  }

  noteUse(): void {
    this.used = true;
    if (this.lacksPreferred || Math.abs(Date.now() - this.bootstrap.lastUpdate) > MAX_AGE_MS) this.refreshSoon();
  }

  /** Looks in an answer for signs that the stored records are out of date. */
  observe(request: Operation, flags: number, { message, reply, endpoint: { site } }: ServerResponse): void {
    if (!this.used) return;
    const newerSite = site && message.siteSerial > site.serial && this.root.sites.includes(site);
    const handle =
      request.kind === 'resolve' && flags & Flag.certify && selectsAll(request) && foldCase(request.handle);
    const changed =
      (handle === ROOT_HANDLE || handle === TRUST_HANDLE) &&
      reply.kind === 'values' &&
      !sameValues(reply.values.filter(isPublic), valuesOf(this.bootstrap, handle));
    if (newerSite || changed || message.responseCode === ResponseCode.siteOutOfDate) this.refreshSoon();
  }

  close(): void {
    this.notBefore = Number.POSITIVE_INFINITY;
    if (this.refreshing) setTimeout(() => this.refreshing?.siteClient.close(), CLOSING_GRACE_MS).unref();
  }

  private describeRoot(): Root {
    const { preferredServiceHandle } = this.parts.settings;
    const preferred = preferredServiceHandle ? sitesOf(this.bootstrap, preferredServiceHandle) : undefined;
    this.lacksPreferred = preferred?.length === 0;
    return {
      sites: preferred?.length ? preferred : sitesOf(this.bootstrap, ROOT_HANDLE),
      values: valuesOf(this.bootstrap, ROOT_HANDLE),
    };
  }

  private refreshSoon(): void {
    if (!this.parts.settings.refreshesRoot || this.refreshing || Date.now() < this.notBefore) return;
    this.notBefore = Date.now() + this.pauseMs;
    this.pauseMs = Math.min(this.pauseMs * 2, LONGEST_PAUSE_MS);
    // Without a root key no update could be believed.
    if (rootKeysOf(this.bootstrap).length > 0) void this.refresh();
  }

  private async refresh(): Promise<void> {
    const { settings, warn } = this.parts;
    const dispatcher = this.parts.dispatcherFor({ ...this.root, sites: sitesOf(this.bootstrap, ROOT_HANDLE) });
    const options = { flags: DEFAULT_FLAGS | Flag.certify };
    this.refreshing = dispatcher;
    try {
      const fresh = await fetchBootstrap(this.bootstrap, {
        preferredServiceHandle: settings.preferredServiceHandle,
        resolve: async (handle) => (await dispatcher.exchange(resolveRequest(handle), options)).reply,
        leftOut: (handle, reason) => warn(`The root service ${handle} is left out: ${reason}`),
      });
      this.adopt(fresh);
    } catch (error) {
      if (!hasCode(error, 'CLOSED'))
        warn(`The root information was not refreshed, and the old stays in use: ${messageOf(error)}`);
    } finally {
      this.refreshing = undefined;
      dispatcher.siteClient.close();
    }
  }

  private adopt(fresh: Bootstrap): void {
    if (!sameValues(valuesOf(fresh, ROOT_HANDLE), this.root.values)) this.pauseMs = FIRST_PAUSE_MS;
    this.bootstrap = fresh;
    this.root = this.describeRoot();
    try {
      writeBootstrap(this.parts.directory, fresh);
    } catch (error) {
      this.parts.warn(`The refreshed root information is in use, but could not be saved: ${messageOf(error)}`);
    }
  }
}
