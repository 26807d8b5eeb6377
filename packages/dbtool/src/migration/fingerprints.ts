// Compares collections of records of any size, whatever order they come in.
import { createHash } from 'node:crypto';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { encodeValues, type HandleRecord, HdlError, makeValue, sameValues, sortedByIndex } from '@hdl/core';
import { type DumpRecord, logOf } from '@hdl/replication';
import { openStore, type Store, storeConfigAt } from '@hdl/storage';

const RECORDS_IN_A_COMMIT = 5000;

export interface Difference {
  readonly kind: 'onlyFirst' | 'onlySecond' | 'differs';
  readonly of: 'handle' | 'prefix';
  readonly name: string;
}

export interface Side {
  readonly label: string;
  readonly records: AsyncIterable<DumpRecord[]>;
}

export interface ComparisonOptions {
  /** Made and removed here. It gets names and digests, and no values. */
  readonly scratchFolder: string;
  readonly caseSensitive: boolean;
  readonly onProgress: (label: string, handles: number) => void;
}

export interface Comparison {
  /** How many handles each side has. */
  readonly counts: readonly [number, number];
  readonly differences: AsyncIterable<Difference[]>;
}

export async function* contentOf(store: Store): AsyncGenerator<DumpRecord[]> {
  for await (const records of store.scan())
    yield records.map(({ handle, values }) => ({ kind: 'handle', handle, values }));
  yield (await store.homedPrefixes()).map((handle) => ({ kind: 'prefix', handle }));
}

/** Reads both sides to their end, and then lets `use` go through the differences. */
export async function withComparison<T>(
  sides: readonly [Side, Side],
  options: ComparisonOptions,
  use: (comparison: Comparison) => Promise<T>,
): Promise<T> {
  const { scratchFolder, caseSensitive } = options;
  rmSync(scratchFolder, { recursive: true, force: true });
  mkdirSync(scratchFolder, { mode: 0o700 });
  const stores: Store[] = [];
  const take = async (side: Side): Promise<Store> => {
    const store = await openStore(storeConfigAt(join(scratchFolder, `${stores.length}.sqlite`), { caseSensitive }));
    stores.push(store);
    await storeFingerprints(side, store, options);
    return store;
  };
  try {
    const [first, second] = [await take(sides[0]), await take(sides[1])];
    return await use({
      counts: [await first.count(), await second.count()],
      differences: differencesOf(first, second),
    });
  } finally {
    await Promise.all(stores.map((store) => store.close()));
    rmSync(scratchFolder, { recursive: true, force: true });
  }
}

async function storeFingerprints({ label, records }: Side, store: Store, options: ComparisonOptions): Promise<void> {
  const incoming = await logOf(store).openDump();
  let part = { records: [] as HandleRecord[], prefixes: [] as string[] };
  let count = 0;
  const commit = async (): Promise<void> => {
    await incoming.add(part, '');
    count += part.records.length;
    part = { records: [], prefixes: [] };
    options.onProgress(label, count);
  };
  for await (const batch of records) {
    for (const record of batch) {
      if (record.kind === 'handle') part.records.push(fingerprintOf(record));
      if (record.kind === 'prefix') part.prefixes.push(record.handle);
    }
    if (part.records.length >= RECORDS_IN_A_COMMIT) await commit();
  }
  await commit();
  await incoming.finish(new Map(), { merge: false });
  const repeated = count - (await store.count());
  if (repeated === 0) return;
  throw new HdlError(
    'REPEATED_HANDLES',
    `${repeated} handles of ${label} have the same name as another, but for letter case.`,
    {
      remedy: 'They were made with "case_sensitive" on, and can be copied or compared only with that on.',
    },
  );
}

function fingerprintOf({ handle, values }: HandleRecord): HandleRecord {
  const digest = createHash('sha256')
    .update(encodeValues(sortedByIndex(values)))
    .digest();
  return { handle, values: [makeValue(1, '', digest)] };
}

async function* differencesOf(first: Store, second: Store): AsyncGenerator<Difference[]> {
  let inBoth = 0;
  for await (const records of first.scan()) {
    const found: Difference[] = [];
    for (const { handle: name, values } of records) {
      const other = await second.read(name);
      if (other) inBoth++;
      if (!other || !sameValues(values, other.values))
        found.push({ kind: other ? 'differs' : 'onlyFirst', of: 'handle', name });
    }
    yield found;
  }
  for await (const records of inBoth < (await second.count()) ? second.scan() : []) {
    const found: Difference[] = [];
    for (const { handle: name } of records)
      if (!(await first.read(name))) found.push({ kind: 'onlySecond', of: 'handle', name });
    yield found;
  }
  yield await prefixesOnlyIn(first, second, 'onlyFirst');
  yield await prefixesOnlyIn(second, first, 'onlySecond');
}

async function prefixesOnlyIn(store: Store, other: Store, kind: Difference['kind']): Promise<Difference[]> {
  const known = new Set(await other.homedPrefixes());
  return (await store.homedPrefixes()).filter((name) => !known.has(name)).map((name) => ({ kind, of: 'prefix', name }));
}
