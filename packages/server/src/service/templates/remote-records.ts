import { type Resolver, type SendOptions, valuesIn } from '@hdl/client';
import { Flag, type HandleValue, type MaybePromise, messageOf, nowInSeconds, resolveRequest } from '@hdl/core';
import { LRUCache } from 'lru-cache';
import type { Complain } from '../../logs/flood-guard.ts';
import { askElsewhere } from '../lookups.ts';

type Values = readonly HandleValue[] | undefined;

interface Entry {
  readonly values: Values;
  readonly freshUntil: number;
  readonly failed: boolean;
}

const PATIENCE_MS = 2000;
const FRESH_SECONDS = 60;
const MAX_LOOK_UPS_AT_ONCE = 256;

function secondsToKeep(values: Values = []): number {
  const lifetimes = values.map(({ ttlType, ttl }) => (ttlType === 0 ? ttl : ttl - nowInSeconds()));
  return Math.max(1, Math.min(FRESH_SECONDS, ...lifetimes));
}

/** The public values of other servers' handles, fetched so that a server that is down holds up next to nothing. */
export class RemoteRecords {
  private readonly resolver: Resolver;
  private readonly complain: Complain;
  private readonly underWay = new Map<string, Promise<Values>>();
  private readonly entries = new LRUCache<string, Entry>({
    maxSize: 8 << 20,
    sizeCalculation: ({ values = [] }, handle) =>
      values.reduce((sum, { type, data }) => sum + type.length + data.length + 200, handle.length + 200),
  });

  constructor(resolver: Resolver, complain: Complain) {
    this.resolver = resolver;
    this.complain = complain;
  }

  /** Never waits: gives what is known, however old, and renews it in the background. */
  peek(handle: string, options: SendOptions): Values {
    const entry = this.entries.get(handle);
    if (!entry || entry.freshUntil <= Date.now()) void this.renew(handle, options);
    return entry?.values;
  }

  /** Waits briefly, but not for a handle whose last look-up failed. */
  read(handle: string, options: SendOptions): MaybePromise<Values> {
    const entry = this.entries.get(handle);
    const authoritative = (options.flags ?? 0) & Flag.authoritative;
    const usable = entry && (entry.failed || (entry.freshUntil > Date.now() && !authoritative));
    return usable ? this.peek(handle, options) : this.renew(handle, options);
  }

  private renew(handle: string, options: SendOptions): MaybePromise<Values> {
    const started = this.underWay.get(handle);
    if (started) return started;
    if (this.underWay.size >= MAX_LOOK_UPS_AT_ONCE) return this.entries.get(handle)?.values;
    const lookUp = this.fetch(handle, options).finally(() => this.underWay.delete(handle));
    // A slow answer is still worth having for the next request, so the look-up outlives the wait for it.
    const wait = new Promise<Values>((resolve) => {
      const timer = setTimeout(() => resolve(this.noteFailure(handle)), PATIENCE_MS).unref();
      void lookUp.then(resolve).finally(() => clearTimeout(timer));
    });
    this.underWay.set(handle, wait);
    return wait;
  }

  private async fetch(handle: string, options: SendOptions): Promise<Values> {
    try {
      const values = valuesIn(await askElsewhere(this.resolver, resolveRequest(handle), options));
      this.entries.set(handle, { values, failed: false, freshUntil: Date.now() + secondsToKeep(values) * 1000 });
      return values;
    } catch (error) {
      this.complain(`Cannot look up ${handle}: ${messageOf(error)}`);
      return this.noteFailure(handle);
    }
  }

  /** What was known before stays in use, so that an outage elsewhere breaks no links here. */
  private noteFailure(handle: string): Values {
    const values = this.entries.get(handle)?.values;
    this.entries.set(handle, { values, failed: true, freshUntil: Date.now() + FRESH_SECONDS * 1000 });
    return values;
  }
}
