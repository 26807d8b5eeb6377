// Finding handles by their public values.

import { type HandleRecord, hasType, type Refusal, Right, refuse, toPrefixHandle } from '@hdl/core';
import type { Pace } from '@hdl/core/node';
import type { Page, SearchQuery } from '@hdl/storage';
import { checkNameLength } from '../limits/names.ts';
import type { Access } from './access.ts';
import type { ServerParts } from './parts.ts';
import { NO_LISTING } from './prefixes.ts';
import { isServedBySite, notHomed } from './responsibility.ts';
import type { Call } from './types.ts';

const MAX_CONDITIONS = 32;
const MAX_PATTERN_LENGTH = 4096;
/** One record is judged without a pause, and each star is a search in each of its values. */
const MAX_STARS = 64;
const MAX_RUNNING = 64;

export const SECRETS_NOT_SEARCHED = refuse('insufficientPermissions', 'Secret keys cannot be searched.');

const TOO_LARGE = refuse(
  'protocolError',
  `A search takes up to ${MAX_CONDITIONS} patterns of ${MAX_PATTERN_LENGTH} characters, with ${MAX_STARS} stars in all.`,
);

function isWithinLimits({ conditions }: SearchQuery): boolean {
  const isShort = (text: string): boolean => text.length <= MAX_PATTERN_LENGTH;
  return (
    conditions.length <= MAX_CONDITIONS &&
    conditions.every(({ type, pattern }) => isShort(type) && isShort(pattern)) &&
    conditions.flatMap(({ pattern }) => pattern.match(/\*+/g) ?? []).length <= MAX_STARS
  );
}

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

  async find({ query, page }: SearchRequest, call: Call): Promise<Found | Refusal> {
    const refusal = checkNameLength(query.prefix) ?? (await this.checkCaller(call, query.prefix));
    if (refusal) return refusal;
    const { conditions } = query;
    if (conditions.some((condition) => hasType(condition, 'HS_SECKEY'))) return SECRETS_NOT_SEARCHED;
    if (!isWithinLimits(query)) return TOO_LARGE;
    if (this.running >= MAX_RUNNING) return refuse('tooBusy', 'Too many searches are running. Try again shortly.');
    return { kind: 'found', records: this.records(query, page, call.budget.pace) };
  }

  /** Anyone in the world can prove some identity, so one of another service needs the right to list. */
  private async checkCaller(call: Call, prefix: string | undefined): Promise<Refusal | undefined> {
    const { directory, store } = this.parts;
    const { caller } = call;
    if (caller.kind === 'anonymous' && caller.hasSearchAccount) return undefined;
    if (!directory.settings.allow_list_hdls) return NO_LISTING;
    if (caller.kind === 'proven' && caller.evidence.kind === 'stored' && !directory.settings.search_needs_list_right)
      return undefined;
    if (prefix === undefined) return this.access.checkList(call, []);
    if (!(await store.isHomed(toPrefixHandle(prefix)))) return notHomed();
    return this.access.checkPrefixRights(call, Right.listHandles, toPrefixHandle(prefix));
  }

  private async *records(
    query: SearchQuery,
    { offset = 0, limit = Infinity }: Page,
    pace: Pace,
  ): AsyncGenerator<HandleRecord[]> {
    const { store } = this.parts;
    let seen = 0;
    this.running++;
    try {
      for await (const batch of store.search(query, pace)) {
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
