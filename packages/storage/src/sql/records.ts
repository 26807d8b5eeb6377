import { foldCase, type HandleRecord, HdlError, handleKey, toBarePrefix, toPrefixHandle } from '@hdl/core';
import type { Existing } from '../backend.ts';
import type { SqlConfig } from '../config.ts';
import type { Warn } from '../errors.ts';
import type { SourceWriter } from '../external/source.ts';
import { failureOf, type Session } from './database.ts';
import type { Bound, Row } from './driver.ts';
import { Columns, numberOf } from './rows.ts';
import { DEFAULT_STATEMENTS, placeholders, type StatementKey, VALUE_COLUMNS } from './statements.ts';

const ROWS_PER_INSERT = 16;
const GET_WITH_NAME = `select ${VALUE_COLUMNS}, handle from handles where handle = ?`;
const NAME_COLUMN = 11;

/** Single records and prefixes, through the default statements or the operator's. */
export class SqlRecords {
  readonly session: Session;
  readonly config: SqlConfig;
  readonly columns: Columns;

  constructor(session: Session, config: SqlConfig) {
    this.session = session;
    this.config = config;
    this.columns = new Columns(config);
  }

  keyOf(handle: string): string {
    return handleKey(handle, this.config.caseSensitive);
  }

  async read(handle: string): Promise<HandleRecord | undefined> {
    return (await this.lookUp(this.keyOf(handle)).catch(noneIfBadText))?.record;
  }

  /** `lookalike` is another handle that the column's collation takes for this one. */
  async lookUp(name: string, locking = ''): Promise<{ record?: HandleRecord; lookalike?: string }> {
    const custom = this.config.statements.get_handle_stmt;
    const { rows } = await this.session.query(custom ?? GET_WITH_NAME + locking, [this.columns.bind('handle', name)]);
    const nameOf = (row: Row): string => (custom ? name : this.columns.read('handle', row[NAME_COLUMN]));
    const isOwn = (row: Row): boolean => this.keyOf(nameOf(row)) === this.keyOf(name);
    const own = rows.filter(isOwn);
    const other = rows.find((row) => !isOwn(row));
    return {
      record: own[0] && { handle: nameOf(own[0]), values: own.map((row) => this.columns.toValue(row)) },
      lookalike: other && nameOf(other),
    };
  }

  async isHomed(prefixHandle: string): Promise<boolean> {
    for (const name of spellingsOf(prefixHandle)) {
      if (await this.counts('have_na_stmt', this.columns.bind('prefix', name)).catch(noneIfBadText)) return true;
    }
    return false;
  }

  async homedPrefixes(): Promise<string[]> {
    const rows = await this.run('scan_nas_stmt');
    return [...new Set(rows.map(([name]) => toPrefixHandle(this.columns.read('prefix', name))))].sort();
  }

  protected async run(key: StatementKey, ...parameters: Bound[]): Promise<Row[]> {
    const sql = this.config.statements[key] ?? DEFAULT_STATEMENTS[key];
    return (await this.session.query(sql, parameters, { patient: key.startsWith('delete_all') })).rows;
  }

  protected async counts(key: StatementKey, name: Bound): Promise<boolean> {
    return numberOf((await this.run(key, name))[0]?.[0]) > 0;
  }
}

/** The same inside a write transaction. */
export class SqlWriter extends SqlRecords implements SourceWriter {
  private readonly warn: Warn;
  private readonly lookalikes = new Map<string, string>();

  constructor(session: Session, config: SqlConfig, warn: Warn) {
    super(session, config);
    this.warn = warn;
  }

  async find(handle: string): Promise<Existing | undefined> {
    // The row locks keep out programs that write the tables and know nothing of our own lock.
    const { record, lookalike } = await this.lookUp(this.keyOf(handle), ' for update');
    if (lookalike !== undefined) this.lookalikes.set(this.keyOf(handle), lookalike);
    else this.lookalikes.delete(this.keyOf(handle));
    return record;
  }

  async put({ handle, values }: HandleRecord, existing: Existing | undefined): Promise<void> {
    const key = this.keyOf(handle);
    if (values.length === 0) this.warn(`${handle} has no values, which SQL tables cannot hold. It was left out.`);
    if (existing) await this.delete(existing);
    else await this.requireFree(key);

    const rows = values.map((value) => this.columns.toRow(key, value));
    const custom = this.config.statements.create_handle_stmt;
    while (rows.length > 0) {
      const some = rows.splice(0, custom ? 1 : ROWS_PER_INSERT);
      const more = `, (${placeholders(12)})`.repeat(some.length - 1);
      await this.session.query(custom ?? DEFAULT_STATEMENTS.create_handle_stmt + more, some.flat());
    }
  }

  async delete({ handle }: Existing): Promise<void> {
    this.requireNoLookalike(this.keyOf(handle));
    await this.run('delete_handle_stmt', this.columns.bind('handle', this.keyOf(handle)));
  }

  async setHomed(prefixHandle: string, homed: boolean): Promise<void> {
    for (const name of homed ? [prefixHandle] : spellingsOf(prefixHandle)) {
      await this.run(homed ? 'add_na_stmt' : 'del_na_stmt', this.columns.bind('prefix', name));
    }
  }

  async clear(): Promise<void> {
    await this.run('delete_all_handles_stmt');
    await this.run('delete_all_nas_stmt');
  }

  private async requireFree(key: string): Promise<void> {
    this.requireNoLookalike(key);
    if (!this.config.statements.handle_exists_stmt) return;
    if (await this.counts('handle_exists_stmt', this.columns.bind('handle', key))) {
      throw new HdlError('HANDLE_COLLISION', `${key} already exists, according to handle_exists_stmt.`);
    }
  }

  private requireNoLookalike(key: string): void {
    const other = this.lookalikes.get(key);
    if (other === undefined) return;
    throw new HdlError('HANDLE_COLLISION', `The database's collation cannot tell ${key} from ${other}, which exists.`, {
      remedy: 'Change the column "handle" to varbinary, once all its rows are in upper case.',
    });
  }
}

/** Handle.Net also accepts a bare prefix in `nas`. */
function spellingsOf(prefixHandle: string): string[] {
  return [toPrefixHandle(prefixHandle), foldCase(toBarePrefix(prefixHandle))];
}

/** A name that the column cannot hold is not in it. */
export function noneIfBadText(error: unknown): undefined {
  if (failureOf(error) !== 'badText') throw error;
}
