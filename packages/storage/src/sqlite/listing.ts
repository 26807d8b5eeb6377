import type { HandleRecord } from '@hdl/core';
import { type Text, textOf } from '../log/sql.ts';
import { paged } from '../paging.ts';
import type { Search } from '../search.ts';
import type { Page } from '../store.ts';
import { bindable, type Connection } from './connection.ts';
import { endOfStem, stemOf } from './key-ranges.ts';
import { HEAD_BYTES, type RecordRow, readRow, type SqliteRecords, UNINDEXED_TYPE, whole } from './records.ts';

const NAMES_PER_SLICE = 1000;
const TERMS_PER_SLICE = 200;

const NAMES = `SELECT name FROM handles WHERE key >= CAST(? AS TEXT) AND key < CAST(? AS TEXT)
  ORDER BY key LIMIT ? OFFSET ?`;
const TERMS = `SELECT name, record, crc, head, handle_id FROM search_terms CROSS JOIN handles ON id = handle_id
  WHERE type = ? AND (head, handle_id) > (?, ?) AND head < ? ORDER BY head, handle_id LIMIT ${TERMS_PER_SLICE}`;

export async function* listNames(
  connection: Connection,
  records: SqliteRecords,
  prefix: string,
  { offset = 0, limit = Number.POSITIVE_INFINITY }: Page,
): AsyncIterable<string[]> {
  let left = limit;
  for (const { from, skip } of connection.read(() => startsOf(records, prefix, offset))) {
    const end = bindable(endOfStem(stemOf(from)));
    const slice = (last: string | undefined): string[] => {
      const start = last === undefined ? from : `${records.keyOf(last)}\0`;
      const parameters = [bindable(start), end, Math.min(left, NAMES_PER_SLICE), last === undefined ? skip : 0];
      const statement = connection.statement<Text>(NAMES).pluck();
      return statement.all(...parameters).map(textOf);
    };
    for await (const names of paged<string>((last) => connection.read(() => slice(last)))) {
      left -= names.length;
      yield names;
      if (left <= 0) return;
    }
  }
}

/** Where to start in each spelling of the prefix. Only a case-sensitive store can have several. */
function startsOf(records: SqliteRecords, prefix: string, offset: number): { from: string; skip: number }[] {
  const starts = new Map<string, { from: string; skip: number }>();
  let skip = offset;
  for (const range of records.ranges.of(prefix)) {
    if (skip >= range.handles) {
      skip -= range.handles;
      continue;
    }
    const from = textOf(range.first_key);
    if (!starts.has(stemOf(from))) starts.set(stemOf(from), { from, skip });
    skip = 0;
  }
  return [...starts.values()];
}

/** Walks the search index under the condition that narrows most. Gives nothing if no type of the search is indexed. */
export function searchByIndex(connection: Connection, search: Search): AsyncIterable<HandleRecord[]> | undefined {
  const [best] = [...search.patterns]
    .filter(([type]) => type !== UNINDEXED_TYPE)
    .flatMap(([type, patterns]) => patterns.map(([start = Buffer.of(), ...rest]) => ({ type, start, rest })))
    .sort((a, b) => Number(a.rest.length > 0) - Number(b.rest.length > 0) || b.start.length - a.start.length);
  return best && walkTerms(connection, search, best.type, best.start.subarray(0, HEAD_BYTES), best.rest.length === 0);
}

async function* walkTerms(connection: Connection, search: Search, type: string, start: Buffer, isExact: boolean) {
  const end = Buffer.concat([start, isExact ? Buffer.of(0) : Buffer.alloc(HEAD_BYTES + 1, 0xff)]);
  const slices = paged<RecordRow>((last) =>
    connection.read(() =>
      connection
        .statement<RecordRow>(TERMS)
        .raw()
        .all(bindable(type), last?.[3] ?? start, last?.[4] ?? 0, end),
    ),
  );
  for await (const rows of slices) {
    // A record with several fitting values is under each of them, and is taken under the first.
    const firsts = rows.flatMap((row) => {
      const record = whole(readRow(row));
      const heads = search.valuesMeeting(record, type).map(({ data }) => data.subarray(0, HEAD_BYTES));
      return heads.sort(Buffer.compare)[0]?.equals(row[3] as Buffer) ? [record] : [];
    });
    yield search.select(firsts);
  }
}
