import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createResolver, loadSite } from '@hdl/client';
import type { Credentials } from '@hdl/core/node';
import { type DumpRecord, EVERYTHING, feedsOf, type PullerOptions } from '@hdl/replication';
import { type Comparison, type ComparisonOptions, type Side, withComparison } from './fingerprints.ts';

export const STREAM_TIMEOUT_MS = 300_000;

export interface CompareOptions extends Omit<ComparisonOptions, 'scratchFolder'> {
  /** A replication or server administrator of both sites. */
  readonly credentials: Credentials;
  readonly warn: (message: string) => void;
}

/** Compares two running sites by their dumps, private values and timestamps included. Each is named as `--site` takes it. */
export async function compareSites<T>(
  places: readonly [string, string],
  options: CompareOptions,
  use: (comparison: Comparison) => Promise<T>,
): Promise<T> {
  const resolver = createResolver({ sites: [] });
  try {
    const puller = { ...options, resolver, share: EVERYTHING, timeoutMs: STREAM_TIMEOUT_MS };
    const sides = [await sideOf(places[0], puller), await sideOf(places[1], puller)] as const;
    return await withComparison(sides, { ...options, scratchFolder: mkdtempSync(join(tmpdir(), 'hdl-compare-')) }, use);
  } finally {
    resolver.close();
  }
}

async function sideOf(place: string, puller: PullerOptions): Promise<Side> {
  const feeds = feedsOf({ name: place, site: await loadSite(place) }, puller);
  async function* records(): AsyncGenerator<DumpRecord[]> {
    for (const feed of feeds) yield* feed.dump();
  }
  return { label: place, records: records() };
}
