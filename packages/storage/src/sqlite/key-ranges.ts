import { foldCase } from '@hdl/core';
import { bindable, type Connection } from './connection.ts';

const MAX_RANGE = 16_384;

/** A handle up to and with its first slash. Names without one share the empty stem, and are under no prefix. */
export function stemOf(key: string): string {
  return key.slice(0, key.indexOf('/') + 1);
}

/** The first key past all that start with the stem: `0` follows `/`. */
export function endOfStem(stem: string): string {
  return `${stem.slice(0, -1)}0`;
}

export interface KeyRange {
  readonly first_key: Buffer;
  readonly handles: number;
}

/**
 * Counts of the handles in consecutive ranges of keys. With them a prefix is counted, and any page of it is found,
 * by reading one row for each ten thousand handles or so. A range never spans two spellings of a prefix.
 */
export class KeyRanges {
  private readonly connection: Connection;
  private readonly sql;

  constructor(connection: Connection, tables: string) {
    const ranges = `${tables}key_ranges`;
    this.connection = connection;
    this.sql = {
      find: `SELECT CAST(first_key AS BLOB) AS first_key, handles FROM ${ranges} AS r
        WHERE prefix = ? AND r.first_key BETWEEN CAST(? AS TEXT) AND CAST(? AS TEXT) ORDER BY r.first_key DESC LIMIT 1`,
      increment: `UPDATE ${ranges} SET handles = handles + 1 WHERE prefix = @prefix AND handles < ${MAX_RANGE}
        AND first_key = (SELECT max(first_key) FROM ${ranges}
          WHERE prefix = @prefix AND first_key BETWEEN CAST(@stem AS TEXT) AND CAST(@key AS TEXT))`,
      set: `INSERT OR REPLACE INTO ${ranges} VALUES (?, CAST(? AS TEXT), ?)`,
      drop: `DELETE FROM ${ranges} WHERE prefix = ? AND first_key = CAST(? AS TEXT)`,
      middle: `SELECT CAST(key AS BLOB) FROM ${tables}handles WHERE key >= CAST(? AS TEXT)
        ORDER BY key LIMIT 1 OFFSET ${MAX_RANGE / 2}`,
      all: `SELECT CAST(first_key AS BLOB) AS first_key, handles FROM ${ranges} AS r
        WHERE prefix = ? ORDER BY r.first_key`,
      total: `SELECT total(handles) FROM ${ranges}`,
    };
  }

  /** Call it after the row has been inserted. */
  add(key: string): void {
    const stem = stemOf(key);
    const prefix = bindable(foldCase(stem));
    const parameters = { prefix, stem: bindable(stem), key: stem ? bindable(key) : '' };
    if (this.connection.statement(this.sql.increment).run(parameters).changes > 0) return;

    const range = this.find(key);
    const set = this.connection.statement(this.sql.set);
    if (!range || !stem) {
      set.run(prefix, bindable(stem), (range?.handles ?? 0) + 1);
    } else {
      set.run(prefix, range.first_key, MAX_RANGE / 2);
      set.run(prefix, this.connection.value(this.sql.middle, range.first_key), range.handles + 1 - MAX_RANGE / 2);
    }
  }

  remove(key: string): void {
    const range = this.find(key);
    if (!range) return;
    const prefix = bindable(foldCase(stemOf(key)));
    if (range.handles > 1) this.connection.statement(this.sql.set).run(prefix, range.first_key, range.handles - 1);
    else this.connection.statement(this.sql.drop).run(prefix, range.first_key);
  }

  of(prefix: string): KeyRange[] {
    return this.connection.statement<KeyRange>(this.sql.all).all(bindable(`${foldCase(prefix)}/`));
  }

  count(prefix?: string): number {
    if (prefix === undefined) return this.connection.value<number>(this.sql.total) ?? 0;
    return this.connection.value<number>(`${this.sql.total} WHERE prefix = ?`, bindable(`${foldCase(prefix)}/`)) ?? 0;
  }

  private find(key: string): KeyRange | undefined {
    const stem = stemOf(key);
    const parameters = [foldCase(stem), stem, stem ? key : ''].map(bindable);
    return this.connection.statement<KeyRange>(this.sql.find).get(...parameters);
  }
}
