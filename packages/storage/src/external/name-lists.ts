// Listing, counting and scanning for sources that can only run through their names from the start.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type HandleRecord, toBarePrefix } from '@hdl/core';
import { isUnder, Search } from '../search.ts';
import type { Page } from '../store.ts';
import type { SourceReader } from './source.ts';

type Names = AsyncIterable<string>;

const BATCH = 200;

export async function* under(names: Names | Iterable<string>, prefix: string): Names {
  for await (const name of names) if (isUnder(name, prefix)) yield name;
}

export async function* inBatches(names: Names, page: Page = {}): AsyncIterable<string[]> {
  const { offset = 0, limit = Number.POSITIVE_INFINITY } = page;
  const batch: string[] = [];
  let seen = 0;
  for await (const name of names) {
    if (seen >= offset + limit) break;
    if (seen++ >= offset) batch.push(name);
    if (batch.length === BATCH) yield batch.splice(0);
    if (seen % BATCH === 0) await nextTurn();
  }
  if (batch.length > 0) yield batch;
}

export async function countOf(batches: AsyncIterable<string[]>): Promise<number> {
  let count = 0;
  for await (const names of batches) count += names.length;
  return count;
}

/** The order is unknown, so if the name has gone, all are given again: a repeat does less harm than a gap. */
export async function* following(list: () => Names, after: string | undefined): Names {
  let found = after === undefined;
  for await (const name of list()) {
    if (found) yield name;
    else found = name === after;
  }
  if (!found) yield* list();
}

export async function* readEach(
  batches: AsyncIterable<string[]>,
  read: SourceReader['read'],
): AsyncIterable<HandleRecord[]> {
  for await (const names of batches) {
    const records: HandleRecord[] = [];
    for (const handle of names) {
      const record = await read(handle);
      if (record) records.push({ handle, values: record.values });
    }
    if (records.length > 0) yield records;
  }
}

/** `list` gives at least the handles of the prefix, or without one all handles. */
export function readerOverNames(
  basics: Pick<SourceReader, 'read' | 'isHomed' | 'homedPrefixes'>,
  list: (prefix?: string) => Names,
): SourceReader {
  const namesOf = (prefix: string | undefined): Names =>
    prefix === undefined ? list() : under(list(toBarePrefix(prefix)), toBarePrefix(prefix));
  return {
    ...basics,
    count: (prefix) => countOf(inBatches(namesOf(prefix))),
    names: (prefix, page) => inBatches(namesOf(prefix), page),
    scan: (after) => readEach(inBatches(following(list, after)), basics.read),
    search: (query, pace) => new Search(query, pace).through(readEach(inBatches(namesOf(query.prefix)), basics.read)),
  };
}
