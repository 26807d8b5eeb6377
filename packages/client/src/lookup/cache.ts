import {
  filterValues,
  foldCase,
  foldPrefix,
  type HandleValue,
  isAbsent,
  isPublic,
  type ResolveRequest,
  ResponseCode,
  refuse,
  sameValues,
  type ValueFilter,
} from '@hdl/core';
import { LRUCache } from 'lru-cache';
import type { ServerResponse } from '../exchange/call.ts';

const MAX_HANDLES = 16_384;
const MAX_BYTES = 32 << 20;
const MAX_ENTRIES_PER_HANDLE = 8;
const ENTRY_OVERHEAD_BYTES = 1024;
const MAX_LIFETIME_MS = 3_600_000;
/** How long it is remembered that something does not exist. */
export const ABSENCE_MS = 5000;

/** An answer, and the time in milliseconds until which it may be used again. */
export interface DatedAnswer extends ServerResponse {
  readonly expires: number;
}

interface Entry {
  readonly request: ResolveRequest;
  readonly certified: boolean;
  readonly answer: ServerResponse;
  readonly values: readonly HandleValue[];
  readonly received: number;
}

/** Public values and absences, each with the filter that fetched it. */
export class ResolutionCache {
  /** By folded handle, so that a write drops every spelling. Entries serve only their own. */
  private readonly entries = new LRUCache<string, readonly Entry[]>({
    max: MAX_HANDLES,
    maxSize: MAX_BYTES,
    sizeCalculation: (entries) => entries.reduce((sum, entry) => sum + sizeOf(entry), 1),
  });
  private readonly underWay = new Map<string, Set<object>>();

  get(request: ResolveRequest, certified: boolean): DatedAnswer | undefined {
    for (const entry of this.entries.get(foldCase(request.handle)) ?? []) {
      const answer = serves(entry, request, certified) ? answerFrom(entry, request) : undefined;
      if (answer && answer.expires > Date.now()) return answer;
    }
    return undefined;
  }

  /** Keeps what `fetch` brings, unless the handle is written meanwhile. */
  async fill(request: ResolveRequest, certified: boolean, fetch: () => Promise<ServerResponse>): Promise<DatedAnswer> {
    const key = foldCase(request.handle);
    const fetches = this.underWay.get(key) ?? new Set();
    this.underWay.set(key, fetches.add(fetch));
    try {
      const answer = await fetch();
      const entry = entryFor(request, certified, answer);
      if (entry && this.underWay.get(key) === fetches) this.store(key, entry);
      return { ...answer, expires: entry ? answerFrom(entry, request).expires : 0 };
    } finally {
      fetches.delete(fetch);
      if (fetches.size === 0 && this.underWay.get(key) === fetches) this.underWay.delete(key);
    }
  }

  forget(foldedHandle: string): void {
    this.entries.delete(foldedHandle);
    this.underWay.delete(foldedHandle);
  }

  private store(key: string, fresh: Entry): void {
    const kept = (this.entries.get(key) ?? []).filter(
      (old) => agree(old, fresh) && !serves(fresh, old.request, old.certified),
    );
    this.entries.set(key, [fresh, ...kept].slice(0, MAX_ENTRIES_PER_HANDLE));
  }
}

function entryFor(request: ResolveRequest, certified: boolean, answer: ServerResponse): Entry | undefined {
  const { reply, message } = answer;
  if (reply.kind !== 'values' && !isAbsent(message.responseCode)) return undefined;
  const values = reply.kind === 'values' ? reply.values.filter(isPublic) : [];
  return { request, certified, answer, values, received: Date.now() };
}

function sizeOf({ request, answer }: Entry): number {
  const filterBytes = request.indexes.length * 8 + request.types.reduce((sum, type) => sum + type.length + 32, 0);
  const decodedBytes = answer.reply.kind === 'values' ? answer.reply.values.length * 256 : 0;
  return ENTRY_OVERHEAD_BYTES + 2 * request.handle.length + filterBytes + decodedBytes + answer.message.body.length;
}

function isMissing({ answer }: Entry): boolean {
  return answer.message.responseCode === ResponseCode.handleNotFound;
}

function serves(entry: Entry, request: ResolveRequest, certified: boolean): boolean {
  const sameSpelling = foldPrefix(entry.request.handle) === foldPrefix(request.handle);
  return sameSpelling && (entry.certified || !certified) && (isMissing(entry) || covers(entry.request, request));
}

export function selectsAll({ indexes, types }: ValueFilter): boolean {
  return indexes.length === 0 && types.length === 0;
}

function covers(fetched: ValueFilter, wanted: ValueFilter): boolean {
  if (selectsAll(fetched) || selectsAll(wanted)) return selectsAll(fetched);
  const [indexes, types] = [new Set(fetched.indexes), new Set(fetched.types.map(foldCase))];
  return wanted.indexes.every((index) => indexes.has(index)) && wanted.types.every((type) => types.has(foldCase(type)));
}

/** Whether both can describe the same state of the record. */
function agree(a: Entry, b: Entry): boolean {
  return (
    isMissing(a) === isMissing(b) && sameValues(filterValues(a.values, b.request), filterValues(b.values, a.request))
  );
}

function answerFrom(entry: Entry, request: ResolveRequest): DatedAnswer {
  const { answer, received } = entry;
  const values = filterValues(entry.values, request);
  const expiries = values.map(({ ttl, ttlType }) => (ttlType === 0 ? received : 0) + ttl * 1000);
  if (values.length > 0) {
    const expires = expiries.reduce((a, b) => Math.min(a, b), received + MAX_LIFETIME_MS);
    return { ...answer, reply: { kind: 'values', handle: request.handle, values }, expires };
  }
  const reply = answer.reply.kind === 'refusal' ? answer.reply : refuse('valuesNotFound');
  return { ...answer, reply, expires: received + ABSENCE_MS };
}
