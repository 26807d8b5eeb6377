import { type Text, textOf } from '../log/sql.ts';
import { paged } from '../paging.ts';
import type { Page } from '../store.ts';
import { bindable, type Connection } from './connection.ts';
import { endOfStem, stemOf } from './key-ranges.ts';
import type { SqliteRecords } from './records.ts';

const NAMES_PER_SLICE = 1000;

const NAMES = `SELECT name FROM handles WHERE key >= CAST(? AS TEXT) AND key < CAST(? AS TEXT)
  ORDER BY key LIMIT ? OFFSET ?`;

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
