import { foldCase, type HandleRecord, type HandleValue, hasType, isPublic, prefixOf, toBarePrefix } from '@hdl/core';
import { Pace, stepsOfRecord } from '@hdl/core/node';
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
  readonly pace: Pace;
  /** How many times the work of reading a record it takes to judge it, at worst. */
  private readonly weight: number;

  constructor({ prefix, conditions }: SearchQuery, pace = new Pace()) {
    this.pace = pace;
    this.prefix = prefix === undefined ? undefined : toBarePrefix(prefix);
    for (const { type, pattern } of conditions) {
      const parts = pattern.split(/\*+/).map((part) => Buffer.from(part));
      this.patterns.set(foldCase(type), [...(this.patterns.get(foldCase(type)) ?? []), parts]);
    }
    this.weight = 1 + [...this.patterns.values()].flat(2).length / 16;
  }

  accepts(type: string, data: Buffer): boolean {
    return this.patterns.get(type)?.every((parts) => fits(data, parts)) === true;
  }

  /** The matching records, less the values that a search must not show. It gives at least one batch. */
  async *select(records: readonly HandleRecord[]): AsyncIterable<HandleRecord[]> {
    for await (const slice of this.pace.slices(records, ({ values }) => this.weight * stepsOfRecord(values))) {
      yield slice.flatMap(({ handle, values }) => {
        const searchable = values.filter(isSearchable);
        return this.isMatch(handle, searchable) ? { handle, values: searchable } : [];
      });
    }
  }

  /** For each pattern the longest run of bytes that a match has in some value, longest first. */
  clues(): { readonly bytes: Buffer; readonly atStart: boolean }[] {
    const clues = [...this.patterns.values()].flat().map((parts) => {
      const bytes = parts.reduce((longest, part) => (part.length > longest.length ? part : longest));
      return { bytes, atStart: bytes === parts[0] };
    });
    return clues.filter(({ bytes }) => bytes.length > 0).sort((a, b) => b.bytes.length - a.bytes.length);
  }

  async *through(batches: AsyncIterable<HandleRecord[]>): AsyncIterable<HandleRecord[]> {
    if (this.patterns.size === 0) return;
    for await (const records of batches) yield* this.select(records);
  }

  private isMatch(handle: string, values: readonly HandleValue[]): boolean {
    if (this.prefix !== undefined && !isUnder(handle, this.prefix)) return false;
    const met = new Set<string>();
    for (const { type, data } of values) {
      const folded = foldCase(type);
      if (!met.has(folded) && this.accepts(folded, data)) met.add(folded);
    }
    return met.size > 0 && met.size === this.patterns.size;
  }
}

/** Takes each part at its first chance and never goes back, so no pattern is slow. */
function fits(data: Buffer, parts: Pattern): boolean {
  const [first, last] = [parts[0] as Buffer, parts.at(-1) as Buffer];
  if (parts.length === 1) return data.equals(first);
  const end = data.length - last.length;
  if (end < first.length || first.compare(data, 0, first.length) !== 0 || last.compare(data, end) !== 0) return false;
  let at = first.length;
  for (let n = 1; n < parts.length - 1; n++) {
    const part = parts[n] as Buffer;
    const found = data.indexOf(part, at);
    at = found + part.length;
    if (found < 0 || at > end) return false;
  }
  return true;
}
