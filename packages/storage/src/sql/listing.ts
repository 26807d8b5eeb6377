import { foldCase, type HandleRecord, type HandleValue, toBarePrefix } from '@hdl/core';
import type { Pace } from '@hdl/core/node';
import { LRUCache } from 'lru-cache';
import { countOf, following, inBatches, readEach, under } from '../external/name-lists.ts';
import { paged } from '../paging.ts';
import { isUnder, Search } from '../search.ts';
import type { Page, SearchQuery } from '../store.ts';
import type { Bound, Driver } from './driver.ts';
import type { SqlRecords } from './records.ts';
import { numberOf } from './rows.ts';
import { escapeLike, placeholders, VALUE_COLUMNS } from './statements.ts';

const NAMES_PER_PAGE = 1000;
const MAX_CLUES = 8;
const RECORDS_PER_PAGE = 200;
const ROWS_PER_SEARCH_SLICE = 20_000;
/** A count that took this long is reused for a while, or each page of a list would wait for it. */
const SLOW_COUNT_MS = 250;
const COUNT_REUSE_FACTOR = 100;

type Condition = readonly [sql: string, parameter?: Bound];

/** Runs through the `handles` table in short statements, or through the result of a custom statement. */
export class SqlListing {
  private readonly records: SqlRecords;
  private readonly driver: Driver;
  /** The name that a served page ended on, so that the next page need not count up to it. */
  private readonly bookmarks = new LRUCache<string, string>({ max: 1000, ttl: 60_000 });
  private readonly slowCounts = new LRUCache<string, number>({ max: 1000 });

  constructor(records: SqlRecords, driver: Driver) {
    this.records = records;
    this.driver = driver;
  }

  async count(prefix?: string): Promise<number> {
    const key = prefix === undefined ? '' : `${foldCase(toBarePrefix(prefix))}/`;
    const started = performance.now();
    const count = this.slowCounts.get(key) ?? (await this.countNow(prefix && toBarePrefix(prefix)));
    const tookMs = Math.round(performance.now() - started);
    if (prefix && tookMs > SLOW_COUNT_MS) this.slowCounts.set(key, count, { ttl: tookMs * COUNT_REUSE_FACTOR });
    return count;
  }

  names(prefixOrHandle: string, page: Page = {}): AsyncIterable<string[]> {
    const prefix = toBarePrefix(prefixOrHandle);
    if (this.isExactInSql(prefix)) return this.namesByKeys(prefix, page);
    const custom = this.statements.scan_by_prefix_stmt;
    const pattern = `${this.records.keyOf(prefix)}/%`;
    const names = custom ? this.streamNames(custom, pattern) : flatten(this.pages([this.like(prefix)], NAMES_PER_PAGE));
    return inBatches(under(names, prefix), page);
  }

  async *scan(after?: string): AsyncIterable<HandleRecord[]> {
    const { scan_handles_stmt: all, scan_handles_from_stmt: from, get_handle_stmt: get } = this.statements;
    const read = async (name: string) => (await this.records.lookUp(name)).record;
    if (from && after !== undefined)
      return yield* readEach(inBatches(except(this.streamNames(from, after), after)), read);
    if (all) return yield* readEach(inBatches(following(() => this.streamNames(all), after)), read);
    const pages = this.pages([], RECORDS_PER_PAGE, after);
    if (get) return yield* readEach(pages, read);
    for await (const names of pages) yield await this.recordsOf(names);
  }

  /** The database picks out the candidates, one stretch of the table at a time. */
  async *search(query: SearchQuery, pace?: Pace): AsyncIterable<HandleRecord[]> {
    const search = new Search(query, pace);
    const { get_handle_stmt, scan_handles_stmt } = this.statements;
    if (get_handle_stmt || scan_handles_stmt || this.records.config.readsHex || search.patterns.size === 0) {
      return yield* search.through(this.scan());
    }
    const scope = search.prefix === undefined ? [] : [this.like(search.prefix)];
    const clues: Condition[] = [[this.driver.isPublic], ...search.clues().slice(0, MAX_CLUES).map(conditionOf)];
    let from: string | undefined;
    do {
      const tail = `order by handle limit 1 offset ${ROWS_PER_SEARCH_SLICE}`;
      const [to] = await this.select('handle', [...scope, ...this.beyond(from)], tail);
      const stretch = to === undefined ? [] : [['handle <= ?', this.bind(to)] as const];
      for await (const names of this.pages([...scope, ...stretch, ...clues], RECORDS_PER_PAGE, from)) {
        yield* search.select(await this.recordsOf(names));
      }
      yield [];
      from = to;
    } while (from !== undefined);
  }

  async holdsHandles(): Promise<boolean> {
    if (this.statements.get_handle_stmt || this.statements.scan_handles_stmt) return true;
    return (await this.select('handle', [], 'limit 1')).length > 0;
  }

  private get statements() {
    return this.records.config.statements;
  }

  private async countNow(prefix: string | undefined): Promise<number> {
    const all = this.statements.scan_handles_stmt;
    if (prefix === undefined && all) return countOf(inBatches(this.streamNames(all)));
    if (prefix !== undefined && !this.isExactInSql(prefix)) return countOf(this.names(prefix));
    const [where, parameters] = whereOf(prefix === undefined ? [] : [this.like(prefix)]);
    const sql = `select count(distinct handle) from handles ${where}`;
    return numberOf((await this.records.session.query(sql, parameters, { patient: true })).rows[0]?.[0]);
  }

  private async *namesByKeys(
    prefix: string,
    { offset = 0, limit = Number.POSITIVE_INFINITY }: Page,
  ): AsyncIterable<string[]> {
    const markAt = (position: number): string => `${position} ${foldCase(prefix)}`;
    let last = this.bookmarks.get(markAt(offset));
    this.bookmarks.delete(markAt(offset));
    for (let served = 0; served < limit; ) {
      const size = Math.min(limit - served, NAMES_PER_PAGE);
      const tail = `order by handle limit ${size} offset ${last === undefined ? Math.trunc(offset) : 0}`;
      const names = await this.select('distinct handle', [this.like(prefix), ...this.beyond(last)], tail);
      last = names.at(-1);
      served += names.length;
      if (served >= limit && last !== undefined) this.bookmarks.set(markAt(offset + served), last);
      if (names.length > 0) yield names.filter((name) => isUnder(name, prefix));
      if (names.length < size) return;
    }
  }

  private pages(conditions: readonly Condition[], size: number, after?: string): AsyncIterable<string[]> {
    return paged((last) =>
      this.select('distinct handle', [...conditions, ...this.beyond(last ?? after)], `order by handle limit ${size}`),
    );
  }

  private async select(what: string, conditions: readonly Condition[], tail: string): Promise<string[]> {
    const [where, parameters] = whereOf(conditions);
    const sql = `select ${what} from handles ${where} ${tail}`;
    const { rows } = await this.records.session.query(sql, parameters, { patient: true });
    return rows.map(([name]) => this.records.columns.read('handle', name));
  }

  private async recordsOf(names: readonly string[]): Promise<HandleRecord[]> {
    // Padded, so that one prepared statement serves every page.
    const parameters = Array.from({ length: RECORDS_PER_PAGE }, (_, n) => this.bind(names[n] ?? names[0] ?? ''));
    const sql = `select ${VALUE_COLUMNS}, handle from handles where handle in (${placeholders(RECORDS_PER_PAGE)})`;
    const found = new Map<string, HandleValue[]>(names.map((name) => [name, []]));
    const byKey = new Map(names.map((name) => [this.records.keyOf(name), name]));
    for (const row of (await this.records.session.query(sql, parameters)).rows) {
      const stored = this.records.columns.read('handle', row.at(-1));
      // Under a collation that ignores case, the rows of one handle may be spelled in several ways.
      const name = found.has(stored) ? stored : (byKey.get(this.records.keyOf(stored)) ?? stored);
      const values = found.get(name) ?? [];
      values.push(this.records.columns.toValue(row));
      found.set(name, values);
    }
    return [...found].filter(([, values]) => values.length > 0).map(([handle, values]) => ({ handle, values }));
  }

  private async *streamNames(sql: string, ...names: string[]): AsyncIterable<string> {
    const parameters = names.map((name) => this.bind(name));
    for await (const [name] of this.records.session.stream(sql, parameters)) {
      yield this.records.columns.read('handle', name);
    }
  }

  /** Prefixes are matched without case, which LIKE cannot do for rows that are not folded. */
  private isExactInSql(prefix: string): boolean {
    return !this.statements.scan_by_prefix_stmt && !(this.records.config.caseSensitive && /[a-z]/i.test(prefix));
  }

  private like(prefix: string): Condition {
    const literal = escapeLike(foldCase(prefix));
    return [
      'handle like ?',
      this.bind(`${this.records.config.caseSensitive ? literal.replace(/[A-Z]/g, '_') : literal}/%`),
    ];
  }

  private beyond(name: string | undefined): Condition[] {
    return name === undefined ? [] : [['handle > ?', this.bind(name)]];
  }

  private bind(name: string): Bound {
    return this.records.columns.bind('handle', name);
  }
}

/** The first clue is asked of the row itself, and the others of any row of the same handle. */
function conditionOf({ bytes, atStart }: ReturnType<Search['clues']>[number], position: number): Condition {
  const pattern = { secret: Buffer.from(`${atStart ? '' : '%'}${escapeLike(bytes.toString())}%`) };
  const inOtherRow = 'exists (select 1 from handles other where other.handle = handles.handle and other.data like ?)';
  return [position === 0 ? 'data like ?' : inOtherRow, pattern];
}

function whereOf(conditions: readonly Condition[]): [string, Bound[]] {
  const sql = conditions.length > 0 ? `where ${conditions.map(([condition]) => condition).join(' and ')}` : '';
  return [sql, conditions.flatMap(([, parameter]) => (parameter === undefined ? [] : [parameter]))];
}

async function* flatten(pages: AsyncIterable<string[]>): AsyncIterable<string> {
  for await (const names of pages) yield* names;
}

async function* except(names: AsyncIterable<string>, unwanted: string): AsyncIterable<string> {
  for await (const name of names) if (name !== unwanted) yield name;
}
