import { foldCase, type HandleRecord, handleKey, toBarePrefix, toPrefixHandle } from '@hdl/core';
import type { SqlConfig } from '../config.ts';
import { failureOf, type SqlRunner } from './database.ts';
import type { Bound, Row } from './driver.ts';
import { Columns, numberOf } from './rows.ts';
import { DEFAULT_STATEMENTS, type StatementKey, VALUE_COLUMNS } from './statements.ts';

const GET_WITH_NAME = `select ${VALUE_COLUMNS}, handle from handles where handle = ?`;
const NAME_COLUMN = 11;

/** Single records and prefixes, through the default statements or the operator's. */
export class SqlRecords {
  readonly session: SqlRunner;
  readonly config: SqlConfig;
  readonly columns: Columns;

  constructor(session: SqlRunner, config: SqlConfig) {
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

/** Handle.Net also accepts a bare prefix in `nas`. */
export function spellingsOf(prefixHandle: string): string[] {
  return [toPrefixHandle(prefixHandle), foldCase(toBarePrefix(prefixHandle))];
}

/** A name that the column cannot hold is not in it. */
function noneIfBadText(error: unknown): undefined {
  if (failureOf(error) !== 'badText') throw error;
}
