import { crc32 } from 'node:zlib';
import {
  decodeValues,
  encodeValues,
  foldCase,
  type HandleRecord,
  type HandleValue,
  handleKey,
  tryDecode,
} from '@hdl/core';
import type { Statement } from 'better-sqlite3';
import type { Existing, RecordWriter } from '../backend.ts';
import { damagedRecordError } from '../errors.ts';
import { type Text, textOf } from '../log/sql.ts';
import { isSearchable } from '../search.ts';
import { bindable, type Connection } from './connection.ts';
import { KeyRanges } from './key-ranges.ts';

export type RecordRow = readonly [name: Text, record: Buffer, crc: number, ...rest: unknown[]];

/** How much of a value's data the search index holds. */
export const HEAD_BYTES = 128;
/** Nearly every handle has one, and its data is not text. */
export const UNINDEXED_TYPE = 'HS_ADMIN';
const SCAN_ROWS = 500;
/** About how much of the records is read in one turn of the event loop. */
export const SLICE_BYTES = 1 << 20;

export function readRow([name, record, crc]: RecordRow): Existing {
  const isWhole = Buffer.isBuffer(record) && crc32(record) === crc;
  return { handle: textOf(name), values: isWhole ? tryDecode(decodeValues, record) : undefined };
}

export function whole(existing: Existing): HandleRecord {
  if (!existing.values) throw damagedRecordError(existing.handle);
  return existing as HandleRecord;
}

export function searchTermsOf(values: readonly HandleValue[]): [type: string, head: Buffer][] {
  const terms: [string, Buffer][] = [];
  for (const value of values) {
    const type = foldCase(value.type);
    if (type === UNINDEXED_TYPE || !isSearchable(value)) continue;
    terms.push([type, value.data.length > HEAD_BYTES ? value.data.subarray(0, HEAD_BYTES) : value.data]);
  }
  return terms;
}

/** One set of content tables, live or incoming, kept in step with each other. The caller holds the transaction. */
export class SqliteRecords implements RecordWriter {
  readonly ranges: KeyRanges;
  /** Hears the key of each record that is replaced or deleted. */
  onChange: (key: string) => void = () => {};
  private readonly connection: Connection;
  private readonly caseSensitive: boolean;
  private readonly sql;
  private findStatement: Statement<unknown[], RecordRow> | undefined;

  constructor(connection: Connection, caseSensitive: boolean, tables: '' | 'incoming_' = '') {
    this.connection = connection;
    this.caseSensitive = caseSensitive;
    this.ranges = new KeyRanges(connection, tables);
    // The cast keeps a key that is not UTF-8 in the order of its bytes.
    const byKey = 'WHERE key = CAST(? AS TEXT)';
    this.sql = {
      find: `SELECT name, record, crc FROM ${tables}handles ${byKey}`,
      scan: `SELECT name, record, crc FROM ${tables}handles WHERE key >= CAST(? AS TEXT) ORDER BY key LIMIT ${SCAN_ROWS}`,
      id: `SELECT id FROM ${tables}handles ${byKey}`,
      insert: `INSERT INTO ${tables}handles (key, name, record, crc) VALUES (CAST(? AS TEXT), ?, ?, ?)`,
      update: `UPDATE ${tables}handles SET record = ?, crc = ? WHERE id = ?`,
      delete: `DELETE FROM ${tables}handles WHERE id = ?`,
      addTerm: `INSERT OR IGNORE INTO ${tables}search_terms VALUES (?, ?, ?)`,
      dropTerm: `DELETE FROM ${tables}search_terms WHERE type = ? AND head = ? AND handle_id = ?`,
      dropTerms: `DELETE FROM ${tables}search_terms WHERE handle_id = ?`,
      isHomed: `SELECT 1 FROM ${tables}prefixes WHERE prefix = ?`,
      home: `INSERT OR IGNORE INTO ${tables}prefixes VALUES (?)`,
      unhome: `DELETE FROM ${tables}prefixes WHERE prefix = ?`,
      prefixes: `SELECT prefix FROM ${tables}prefixes ORDER BY prefix`,
    };
  }

  keyOf(handle: string): string {
    return handleKey(handle, this.caseSensitive);
  }

  find(handle: string): Existing | undefined {
    const row = this.findRow(handle);
    return row && readRow(row);
  }

  findRow(handle: string): RecordRow | undefined {
    this.findStatement ??= this.connection.statement<RecordRow>(this.sql.find).raw();
    return this.findStatement.get(bindable(this.keyOf(handle)));
  }

  /** The next records in key order. */
  page(after: string | undefined): Existing[] {
    const from = after === undefined ? '' : `${this.keyOf(after)}\0`;
    const records: Existing[] = [];
    let bytes = 0;
    for (const row of this.connection.statement<RecordRow>(this.sql.scan).raw().iterate(bindable(from))) {
      records.push(readRow(row));
      bytes += row[1].length;
      if (bytes > SLICE_BYTES) break;
    }
    return records;
  }

  *all(): Iterable<Existing> {
    for (let page = this.page(undefined); page.length > 0; page = this.page(page.at(-1)?.handle)) yield* page;
  }

  put({ handle, values }: HandleRecord, existing: Existing | undefined): void {
    const record = encodeValues(values);
    let id: number | bigint;
    if (existing) {
      id = this.retire(existing);
      this.connection.statement(this.sql.update).run(record, crc32(record), id);
    } else {
      const key = this.keyOf(handle);
      const insert = this.connection.statement(this.sql.insert);
      id = insert.run(bindable(key), bindable(handle), record, crc32(record)).lastInsertRowid;
      this.ranges.add(key);
    }
    const addTerm = this.connection.statement(this.sql.addTerm);
    for (const [type, head] of searchTermsOf(values)) addTerm.run(bindable(type), head, id);
  }

  delete(existing: Existing): void {
    this.connection.statement(this.sql.delete).run(this.retire(existing));
    this.ranges.remove(this.keyOf(existing.handle));
  }

  isHomed(prefixHandle: string): boolean {
    return this.connection.value(this.sql.isHomed, bindable(prefixHandle)) !== undefined;
  }

  setHomed(prefixHandle: string, homed: boolean): void {
    this.connection.statement(homed ? this.sql.home : this.sql.unhome).run(bindable(prefixHandle));
  }

  homedPrefixes(): string[] {
    return this.connection.statement<Text>(this.sql.prefixes).pluck().all().map(textOf);
  }

  /** Removes the traces of a record's present values, and gives its row's id. */
  private retire({ handle, values }: Existing): number {
    this.onChange(this.keyOf(handle));
    const id = this.connection.value<number>(this.sql.id, bindable(this.keyOf(handle))) as number;
    if (!values) this.connection.statement(this.sql.dropTerms).run(id);
    const dropTerm = this.connection.statement(this.sql.dropTerm);
    for (const [type, head] of searchTermsOf(values ?? [])) dropTerm.run(bindable(type), head, id);
    return id;
  }
}
