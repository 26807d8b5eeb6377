// Finding handles by their public values.
import { type HandleRecord, hasType, type Refusal, Right, refuse, toPrefixHandle } from '@hdl/core';
import type { Page, SearchQuery } from '@hdl/storage';
import type { ServerContext } from '../context.ts';
import { isServedBySite, notHomed } from './responsibility.ts';
import type { Caller } from './types.ts';

const MAX_CONDITIONS = 32;
const MAX_PATTERN_LENGTH = 4096;
const MAX_RUNNING = 64;

export const SECRETS_NOT_SEARCHED = refuse('insufficientPermissions', 'Secret keys cannot be searched.');

export interface Found {
  readonly kind: 'found';
  /** The search runs as these are read. A batch may be empty. */
  readonly records: AsyncIterable<HandleRecord[]>;
}

export class Search {
  private readonly context: ServerContext;
  private readonly needsListRight: boolean;
  private running = 0;

  constructor(context: ServerContext) {
    this.context = context;
    this.needsListRight = context.directory.serverSettings.boolean('search_needs_list_right', false);
  }

  /** Anyone in the world can prove some identity, so one of another service needs the right to list. */
  async checkCaller(caller: Caller, prefix: string | undefined): Promise<Refusal | undefined> {
    const { directory, service, store } = this.context;
    if (!directory.service.allowListing)
      return refuse('notSupported', 'This server does not list handles (allow_list_hdls).');
    if (caller.kind === 'proven' && caller.evidence && !this.needsListRight) return undefined;
    if (prefix === undefined) return service.access.checkList(caller, []);
    if (!(await store.isHomed(toPrefixHandle(prefix)))) return notHomed();
    return service.access.checkPrefixRights(caller, Right.listHandles, toPrefixHandle(prefix));
  }

  /** For a caller who has been checked. */
  find(query: SearchQuery, page: Page): Found | Refusal {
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

  private async *records(query: SearchQuery, { offset = 0, limit = Infinity }: Page): AsyncGenerator<HandleRecord[]> {
    const { store } = this.context;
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
