import {
  foldCase,
  type HandleRecord,
  makeValue,
  Permission,
  prefixOf,
  suffixOf,
  toBarePrefix,
  toPrefixHandle,
} from '@hdl/core';
import type { DspaceConfig } from '../config.ts';
import { contentOf } from '../copy.ts';
import { readOnlyError, type Warn } from '../errors.ts';
import { readerOverNames, under } from '../external/name-lists.ts';
import type { Source } from '../external/source.ts';
import { DspaceSite } from './site.ts';

const REFRESH_MS = 60_000;
/** After a request for a prefix that no site has, or while a site is down. */
const RETRY_MS = 1000;
/** The constants are those of DSpace's own plug-in. */
const URL_FIELDS = { ttl: 100, timestamp: 100, permissions: Permission.adminRead | Permission.publicRead };

class DspaceSites {
  readonly sites: DspaceSite[];
  private readonly caseSensitive: boolean;

  constructor({ endpoints, caseSensitive }: DspaceConfig, warn: Warn) {
    this.sites = endpoints.map((base) => new DspaceSite(base, warn));
    this.caseSensitive = caseSensitive;
  }

  async read(handle: string): Promise<HandleRecord | undefined> {
    const home = handle.includes('/') ? await this.find(prefixOf(handle)) : undefined;
    if (!home) return undefined;
    const suffix = suffixOf(handle);
    const suffixes = [suffix, suffix.replace(/[A-Z]/g, (letter) => letter.toLowerCase()), foldCase(suffix)];
    const otherSpellings = this.caseSensitive ? [] : suffixes.map((spelling) => `${home.prefix}/${spelling}`);
    for (const spelling of new Set([handle, ...otherSpellings])) {
      const url = await home.site.resolve(spelling);
      if (url !== undefined) return { handle: spelling, values: [makeValue(100, 'URL', url, URL_FIELDS)] };
    }
    return undefined;
  }

  async *handles(prefix: string | undefined): AsyncIterable<string> {
    for (const wanted of prefix === undefined ? await this.prefixes() : [prefix]) {
      const home = await this.find(wanted);
      // DSpace's order is its database's, which may change between two pages.
      if (home) yield* under((await home.site.listHandles(home.prefix)).sort(), wanted);
    }
  }

  async prefixes(): Promise<string[]> {
    await this.refresh(RETRY_MS);
    this.requireEverHeard();
    return [...new Set(this.sites.flatMap((site) => [...site.prefixes.keys()]))];
  }

  async find(prefix: string): Promise<{ site: DspaceSite; prefix: string } | undefined> {
    const folded = foldCase(prefix);
    const holder = (): DspaceSite | undefined => this.sites.find(({ prefixes }) => prefixes.has(folded));
    if (holder()) void this.refresh(REFRESH_MS);
    else await this.refresh(RETRY_MS);
    const site = holder();
    if (!site) this.requireEverHeard();
    return site && { site, prefix: site.prefixes.get(folded) ?? prefix };
  }

  async refresh(maxAgeMs: number): Promise<void> {
    await Promise.all(this.sites.map((site) => site.refresh(maxAgeMs)));
  }

  /** A prefix may belong to a site that has been down from the start, so "not homed" could be a lie. */
  private requireEverHeard(): void {
    for (const { failure, prefixes } of this.sites) if (failure && prefixes.size === 0) throw failure;
  }
}

export function openDspaceSource(config: DspaceConfig, warn: Warn): Source {
  const all = new DspaceSites(config, warn);
  void all.refresh(0);
  const reader = readerOverNames(
    {
      read: (handle) => all.read(handle),
      isHomed: async (prefixHandle) => (await all.find(toBarePrefix(prefixHandle))) !== undefined,
      homedPrefixes: async () => (await all.prefixes()).map(toPrefixHandle),
    },
    (prefix) => all.handles(prefix),
  );
  return {
    name: 'DSpace',
    readOnly: true,
    keepsEmptyRecords: false,
    rollsBack: false,
    reader,
    log: undefined,
    holdsHandles: async () => true,
    snapshot: () => contentOf(reader),
    transact: () => Promise.reject(readOnlyError('DSpace')),
    async checkHealth() {
      await all.refresh(RETRY_MS);
      for (const { failure } of all.sites) if (failure) throw failure;
    },
    async close() {
      for (const site of all.sites) site.close();
    },
  };
}
