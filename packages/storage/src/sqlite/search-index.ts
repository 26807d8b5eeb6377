import { setImmediate as nextTurn } from 'node:timers/promises';
import type { HandleRecord } from '@hdl/core';
import type { Search } from '../search.ts';
import { bindable, type Connection } from './connection.ts';
import { HEAD_BYTES, type RecordRow, readRow, SLICE_BYTES, UNINDEXED_TYPE, whole } from './records.ts';

const TERMS_PER_SLICE = 500;
const TERMS = `SELECT head, handle_id FROM search_terms WHERE type = ? AND (head, handle_id) > (?, ?) AND head < ?
  ORDER BY head, handle_id LIMIT ${TERMS_PER_SLICE}`;

type Term = readonly [head: Buffer, handleId: number];

/** The stretch of the index that holds every match. */
interface Stretch {
  readonly type: string;
  readonly start: Buffer;
  readonly end: Buffer;
}

/** Gives nothing if no type of the search is in the index. */
export function searchByIndex(connection: Connection, search: Search): AsyncIterable<HandleRecord[]> | undefined {
  const stretch = narrowestStretch(search);
  return stretch && walk(connection, search, stretch);
}

function narrowestStretch(search: Search): Stretch | undefined {
  const [best] = [...search.patterns]
    .filter(([type]) => type !== UNINDEXED_TYPE)
    .flatMap(([type, patterns]) => patterns.map(([head = Buffer.of(), ...rest]) => ({ type, head, isExact: !rest[0] })))
    .sort((a, b) => Number(b.isExact) - Number(a.isExact) || b.head.length - a.head.length);
  if (!best) return undefined;
  const start = best.head.subarray(0, HEAD_BYTES);
  const beyond = best.isExact ? Buffer.of(0) : Buffer.alloc(HEAD_BYTES + 1, 0xff);
  return { type: best.type, start, end: Buffer.concat([start, beyond]) };
}

async function* walk(connection: Connection, search: Search, stretch: Stretch): AsyncIterable<HandleRecord[]> {
  let last: Term | undefined = [stretch.start, 0];
  while (last) {
    const after: Term = last;
    const slice = connection.read(() => readSlice(connection, search, stretch, after));
    yield search.select(slice.records);
    last = slice.last;
    if (last) await nextTurn();
  }
}

function readSlice(connection: Connection, search: Search, { type, end }: Stretch, after: Term) {
  const terms = connection.statement<Term>(TERMS).raw();
  const byId = connection.statement<RecordRow>('SELECT name, record, crc FROM handles WHERE id = ?').raw();
  const records: HandleRecord[] = [];
  let bytes = 0;
  let last: Term | undefined;
  for (last of terms.all(bindable(type), ...after, end)) {
    const [head, id] = last;
    // A short head is the whole data, so most records need not be read.
    const row = head.length < HEAD_BYTES && !search.accepts(type, head) ? undefined : byId.get(id);
    if (!row) continue;
    const record = whole(readRow(row));
    // A record with several fitting values is in the index under each, and is taken under the first.
    const heads = search.valuesMeeting(record, type).map(({ data }) => data.subarray(0, HEAD_BYTES));
    if (heads.sort(Buffer.compare)[0]?.equals(head)) records.push(record);
    bytes += row[1].length;
    if (bytes > SLICE_BYTES) break;
  }
  return { records, last };
}
