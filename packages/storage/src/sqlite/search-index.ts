import { foldCase, type HandleRecord, type HandleValue } from '@hdl/core';
import { type Pace, stepsOfRecord } from '@hdl/core/node';
import { isSearchable, type Search } from '../search.ts';
import { bindable, type Connection } from './connection.ts';
import { HEAD_BYTES, type RecordRow, readRow, UNINDEXED_TYPE, whole } from './records.ts';

const TERMS_PER_SLICE = 500;
const STRETCH = `SELECT head, handle_id FROM search_terms WHERE type = ? AND (head, handle_id) > (?, ?) AND head < ?
  ORDER BY head, handle_id`;
/** How far the stretches are followed to see which ends first, stride by stride. Beyond that all count as wide. */
const STRIDES = [16, 64, 256, 1024, 4096, ...Array<number>(12).fill(8192)];
/** A record with more values than this may be in a stretch many times, and is remembered once it has been read. */
const FEW_VALUES = 8;
const MAX_REMEMBERED = 100_000;

type Term = readonly [head: Buffer, handleId: number];

/** A stretch of the index that holds every match. */
interface Stretch {
  readonly type: string;
  readonly start: Buffer;
  readonly end: Buffer;
}

/** Gives nothing if no type of the search is in the index. */
export function searchByIndex(connection: Connection, search: Search): AsyncIterable<HandleRecord[]> | undefined {
  const [likeliest, ...others] = stretchesOf(search);
  return likeliest && walk(connection, search, [likeliest, ...others]);
}

/** Those that look narrowest come first. */
function stretchesOf(search: Search): Stretch[] {
  return [...search.patterns]
    .filter(([type]) => type !== UNINDEXED_TYPE)
    .flatMap(([type, patterns]) => patterns.map(([head = Buffer.of(), ...rest]) => ({ type, head, isExact: !rest[0] })))
    .sort((a, b) => Number(b.isExact) - Number(a.isExact) || b.head.length - a.head.length)
    .map(({ type, head, isExact }) => {
      const start = head.subarray(0, HEAD_BYTES);
      const beyond = isExact ? Buffer.of(0) : Buffer.alloc(HEAD_BYTES + 1, 0xff);
      return { type, start, end: Buffer.concat([start, beyond]) };
    });
}

async function narrowest(
  connection: Connection,
  pace: Pace,
  stretches: readonly [Stretch, ...Stretch[]],
): Promise<Stretch> {
  const places = stretches.map((stretch) => ({ stretch, after: [stretch.start, 0] as Term }));
  for (const stride of stretches.length > 1 ? STRIDES : []) {
    for (const place of places) {
      await pace.take(10 + stride / 8);
      const { type, end } = place.stretch;
      const ahead = connection.read(() =>
        connection
          .statement<Term>(`${STRETCH} LIMIT 1 OFFSET ?`)
          .raw()
          .get(bindable(type), ...place.after, end, stride),
      );
      if (!ahead) return place.stretch;
      place.after = ahead;
    }
  }
  return stretches[0];
}

async function* walk(
  connection: Connection,
  search: Search,
  stretches: readonly [Stretch, ...Stretch[]],
): AsyncIterable<HandleRecord[]> {
  const stretch = await narrowest(connection, search.pace, stretches);
  const alreadyRead = new Set<number>();
  let last: Term | undefined = [stretch.start, 0];
  while (last) {
    const after: Term = last;
    await search.pace.take(TERMS_PER_SLICE * 2);
    const slice = connection.read(() => readSlice(connection, search, stretch, after, alreadyRead));
    yield* search.select(slice.records);
    last = slice.last;
  }
}

function readSlice(
  connection: Connection,
  search: Search,
  { type, start, end }: Stretch,
  after: Term,
  alreadyRead: Set<number>,
) {
  const terms = connection.statement<Term>(`${STRETCH} LIMIT ${TERMS_PER_SLICE}`).raw();
  const byId = connection.statement<RecordRow>('SELECT name, record, crc FROM handles WHERE id = ?').raw();
  // A short head is the whole data, so most records need not be read.
  const leadsToRecord = (head: Buffer): boolean => head.length === HEAD_BYTES || search.accepts(type, head);
  const records: HandleRecord[] = [];
  let last: Term | undefined;
  for (last of terms.all(bindable(type), ...after, end)) {
    const [head, id] = last;
    const row = !alreadyRead.has(id) && leadsToRecord(head) ? byId.get(id) : undefined;
    if (!row) continue;
    const record = whole(readRow(row));
    if (record.values.length > FEW_VALUES && alreadyRead.size < MAX_REMEMBERED) alreadyRead.add(id);
    // A record is in the index under each of its values, and is taken under the first that leads to it.
    const comesEarlier = (value: HandleValue): boolean => {
      const other = value.data.subarray(0, HEAD_BYTES);
      return other.compare(head) < 0 && other.compare(start) >= 0 && leadsToRecord(other);
    };
    const indexed = record.values.filter((value) => foldCase(value.type) === type && isSearchable(value));
    if (!indexed.some(comesEarlier)) records.push(record);
    search.pace.count(stepsOfRecord(record.values));
    if (search.pace.isDue) break;
  }
  return { records, last };
}
