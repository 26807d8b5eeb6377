import { foldCase, type HandleRecord, type HandleValue, hasType, isPublic, prefixOf, toBarePrefix } from '@hdl/core';
import type { SearchQuery } from './store.ts';

/** A pattern, cut at its stars. */
type Pattern = readonly Buffer[];

export function isSearchable(value: HandleValue): boolean {
  return isPublic(value) && !hasType(value, 'HS_SECKEY');
}

export function isUnder(handle: string, prefix: string): boolean {
  return handle.includes('/') && foldCase(prefixOf(handle)) === foldCase(prefix);
}

/** The one judge of what matches. An index or an SQL condition only narrows down the records that it sees. */
export class Search {
  readonly prefix: string | undefined;
  /** By folded type. */
  readonly patterns = new Map<string, Pattern[]>();

  constructor({ prefix, conditions }: SearchQuery) {
    this.prefix = prefix === undefined ? undefined : toBarePrefix(prefix);
    for (const { type, pattern } of conditions) {
      const parts = pattern.split(/\*+/).map((part) => Buffer.from(part));
      this.patterns.set(foldCase(type), [...(this.patterns.get(foldCase(type)) ?? []), parts]);
    }
  }

  /** The values that meet all conditions on this type. */
  valuesMeeting(record: HandleRecord, type: string): HandleValue[] {
    return record.values.filter(
      (value) => foldCase(value.type) === type && isSearchable(value) && this.accepts(type, value.data),
    );
  }

  accepts(type: string, data: Buffer): boolean {
    return this.patterns.get(type)?.every((parts) => fits(data, parts)) === true;
  }

  /** The matching records, less the values that a search must not show. */
  select(records: readonly HandleRecord[]): HandleRecord[] {
    const types = [...this.patterns.keys()];
    return records
      .filter(({ handle }) => types.length > 0 && (this.prefix === undefined || isUnder(handle, this.prefix)))
      .filter((record) => types.every((type) => this.valuesMeeting(record, type).length > 0))
      .map(({ handle, values }) => ({ handle, values: values.filter(isSearchable) }));
  }

  /** The longest run of bytes that every match has in some value, and whether the value starts with it. */
  clue(): { readonly bytes: Buffer; readonly atStart: boolean } {
    const parts = [...this.patterns.values()].flat().flatMap((pattern) => [...pattern.entries()]);
    const [position, bytes] = parts.reduce((a, b) => (b[1].length > a[1].length ? b : a), [0, Buffer.of()]);
    return { bytes, atStart: position === 0 };
  }

  async *through(batches: AsyncIterable<HandleRecord[]>): AsyncIterable<HandleRecord[]> {
    if (this.patterns.size === 0) return;
    for await (const records of batches) yield this.select(records);
  }
}

/** Takes each part at its first chance and never goes back, so no pattern is slow. */
function fits(data: Buffer, parts: Pattern): boolean {
  let at = 0;
  for (const [n, part] of parts.entries()) {
    const isLast = n === parts.length - 1;
    const found = isLast ? data.length - part.length : n === 0 ? 0 : data.indexOf(part, at);
    if (found < at || (n === 0 && found > 0) || !data.subarray(found, found + part.length).equals(part)) return false;
    at = found + part.length;
  }
  return true;
}
