// Finding handles by their public values.

import { type HandleRecord, hasType, type Refusal, Right, refuse, toPrefixHandle } from '@hdl/core';
import type { Page, SearchQuery } from '@hdl/storage';
import type { Access } from './access.ts';
import type { ServerParts } from './parts.ts';
import { NO_LISTING } from './prefixes.ts';
import { isServedBySite, notHomed } from './responsibility.ts';
import type { Caller } from './types.ts';

const MAX_CONDITIONS = 32;
const MAX_PATTERN_LENGTH = 4096;
const MAX_RUNNING = 64;

export const SECRETS_NOT_SEARCHED = refuse('insufficientPermissions', 'Secret keys cannot be searched.');

export interface SearchRequest {
  readonly kind: 'search';
  readonly query: SearchQuery;
  readonly page: Page;
}

export interface Found {
  readonly kind: 'found';
  /** The search runs as these are read. A batch may be empty. */
  readonly records: AsyncIterable<HandleRecord[]>;
}

export class Search {
  private readonly parts: ServerParts;
  private readonly access: Access;
  private running = 0;

  constructor(parts: ServerParts, access: Access) {
    this.parts = parts;
    this.access = access;
  }

  async find({ query, page }: SearchRequest, caller: Caller): Promise<Found | Refusal> {
    const refusal = await this.checkCaller(caller, query.prefix);
    if (refusal) return refusal;
    const { conditions } = query;
    if (conditions.some((condition) => hasType(condition, 'HS_SECKEY'))) return SECRETS_NOT_SEARCHED;
    if (conditions.length > MAX_CONDITIONS || conditions.some(({ pattern }) => pattern.length > MAX_PATTERN_LENGTH)) {
      return refuse(
        'protocolError',
        `A search takes up to ${MAX_CONDITIONS} patterns of ${MAX_PATTERN_LENGTH} characters.`,
      );
    }
    if (this.running >= MAX_RUNNING) return refuse('tooBusy', 'Too many searches are running. Try again shortly.');
    return { kind: 'found', records: this.records(query, page) };
  }

  /** Anyone in the world can prove some identity, so one of another service needs the right to list. */
  private async checkCaller(caller: Caller, prefix: string | undefined): Promise<Refusal | undefined> {
    const { directory, store } = this.parts;
    if (caller.kind === 'anonymous' && caller.hasSearchAccount) return undefined;
    if (!directory.settings.allow_list_hdls) return NO_LISTING;
    if (caller.kind === 'proven' && caller.evidence && !directory.settings.search_needs_list_right) return undefined;
    if (prefix === undefined) return this.access.checkList(caller, []);
    if (!(await store.isHomed(toPrefixHandle(prefix)))) return notHomed();
    return this.access.checkPrefixRights(caller, Right.listHandles, toPrefixHandle(prefix));
  }

  private async *records(query: SearchQuery, { offset = 0, limit = Infinity }: Page): AsyncGenerator<HandleRecord[]> {
    const { store } = this.parts;
    let seen = 0;
    this.running++;
    try {
      for await (const batch of store.search(query)) {
        // What is stored under a prefix that is not homed cannot be read, so it is not public.
        const served = await Promise.all(batch.map(({ handle }) => isServedBySite(store, handle)));
        const records = batch.filter((_, n) => served[n]);
        yield records.slice(Math.max(0, offset - seen), offset + limit - seen);
        seen += records.length;
        if (seen >= offset + limit) return;
      }
    } finally {
      this.running--;
    }
  }
}
