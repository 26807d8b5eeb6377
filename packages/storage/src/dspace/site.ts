import { foldCase, HdlError, messageOf } from '@hdl/core';
import type { Warn } from '../errors.ts';

const TIME_LIMIT_MS = 5000;
const LIST_TIME_LIMIT_MS = 300_000;
const MAX_REPLY_BYTES = 1 << 20;
const MAX_LIST_BYTES = 256 << 20;
const MAX_UNDER_WAY = 512;

/** One DSpace, through the three routes of its remote handle resolver. */
export class DspaceSite {
  /** DSpace's own spelling by the folded one. They outlast a failure. */
  prefixes = new Map<string, string>();
  /** Why the prefixes could not be had at the last try. */
  failure: HdlError | undefined;
  private readonly base: string;
  private readonly warn: Warn;
  private readonly underWay = new Set<AbortController>();
  private refreshing: Promise<void> | undefined;
  private refreshedAt = Number.NEGATIVE_INFINITY;
  private closed = false;

  constructor(base: string, warn: Warn) {
    this.base = base;
    this.warn = warn;
  }

  /** Asks for the prefixes again if the last try is older than this. It never fails. */
  async refresh(maxAgeMs: number): Promise<void> {
    if (performance.now() - this.refreshedAt > maxAgeMs) this.refreshing ??= this.loadPrefixes();
    await this.refreshing;
  }

  async resolve(handle: string): Promise<string | undefined> {
    const segments = handle.split('/');
    // In a URL, dot segments would lead to another route of that host.
    if (!handle.isWellFormed() || segments.some((segment) => ['', '.', '..'].includes(segment))) return undefined;
    return (await this.get('resolve', segments))[0];
  }

  listHandles(prefix: string): Promise<string[]> {
    return this.get('listhandles', [prefix]);
  }

  close(): void {
    this.closed = true;
    for (const request of this.underWay) request.abort();
  }

  private async loadPrefixes(): Promise<void> {
    try {
      this.prefixes = new Map((await this.get('listprefixes', [])).map((prefix) => [foldCase(prefix), prefix]));
      if (this.failure) this.warn(`DSpace at ${this.base} answers again.`);
      this.failure = undefined;
    } catch (error) {
      if (!this.failure && !this.closed) this.warn(messageOf(error));
      this.failure = error as HdlError;
    }
    this.refreshedAt = performance.now();
    this.refreshing = undefined;
  }

  private async get(route: Route, segments: readonly string[]): Promise<string[]> {
    const isList = route === 'listhandles';
    const request = new AbortController();
    const abort = (): void => request.abort(new Error('no answer in time'));
    const timer = setTimeout(abort, isList ? LIST_TIME_LIMIT_MS : TIME_LIMIT_MS);
    try {
      if (this.underWay.add(request).size > MAX_UNDER_WAY)
        throw new Error(`${MAX_UNDER_WAY} requests are already waiting for it`);
      const url = [this.base, route, ...segments.map(encodeURIComponent)].join('/');
      const response = await fetch(url, { signal: request.signal, headers: { accept: 'application/json' } });
      const body = await readBody(response, isList ? MAX_LIST_BYTES : MAX_REPLY_BYTES);
      if (response.status !== 200) throw new Error(describeStatus(response.status, route));
      return parseList(body);
    } catch (cause) {
      const reason = messageOf(cause instanceof TypeError && cause.cause ? cause.cause : cause);
      throw new HdlError('DSPACE_FAILED', `DSpace at ${this.base} failed at /${route}: ${reason}.`, { cause });
    } finally {
      this.underWay.delete(request);
      clearTimeout(timer);
    }
  }
}

type Route = 'listprefixes' | 'resolve' | 'listhandles';

async function readBody(response: Response, maxBytes: number): Promise<string> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of response.body ?? []) {
    bytes += chunk.length;
    if (bytes > maxBytes) throw new Error(`the reply is over the limit of ${maxBytes >> 20} MB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

function describeStatus(status: number, route: Route): string {
  if (status !== 404) return `HTTP status ${status}`;
  return route === 'listhandles'
    ? 'HTTP status 404, as when handle.hide.listhandles is true'
    : 'HTTP status 404. Check the URL, and that handle.remote-resolver.enabled is true';
}

/** DSpace says "none" as `null`, `[]` or `[null]`. */
function parseList(body: string): string[] {
  let items: unknown;
  try {
    items = JSON.parse(body) ?? [];
  } catch {
    throw new Error('the reply is not JSON');
  }
  if (Array.isArray(items) && items.every((item) => item === null || typeof item === 'string')) {
    return items.filter((item) => item !== null);
  }
  throw new Error('the reply is not a list of strings');
}
