import { foldCase, type HandleRecord, HdlError } from '@hdl/core';
import type { Existing } from '../backend.ts';
import type { SqlConfig } from '../config.ts';
import type { Warn } from '../errors.ts';
import type { SourceWriter } from '../external/source.ts';
import type { InsertBuffer } from './insert-buffer.ts';
import { SqlRecords, spellingsOf } from './records.ts';
import { INSERT_START, placeholders } from './statements.ts';

/** No collation takes two such names for one, unless they differ only in case. */
const PLAIN_NAME = /^[!-~]*$/;
const NAMES_PER_PROBE = 64;

/** Records and prefixes inside a write transaction. */
export class SqlWriter extends SqlRecords implements SourceWriter {
  private readonly inserts: InsertBuffer;
  private readonly warn: Warn;
  private readonly lookalikes = new Map<string, string>();
  /** Keys that are known not to be in the table, by their folded form. */
  private readonly absent = new Map<string, string>();
  /** After `clear`, each handle is written once. */
  private isRefilling = false;

  constructor(session: InsertBuffer, config: SqlConfig, warn: Warn) {
    super(session, config);
    this.inserts = session;
    this.warn = warn;
  }

  /** In a bulk load one statement shows that many handles are new, which spares a look-up for each. */
  async expect(handles: readonly string[]): Promise<void> {
    if (this.config.statements.get_handle_stmt) return;
    const keys = handles.map((handle) => this.keyOf(handle)).filter((key) => PLAIN_NAME.test(key));
    while (keys.length > 1) {
      const some = keys.splice(0, NAMES_PER_PROBE);
      const names = Array.from({ length: NAMES_PER_PROBE }, (_, n) =>
        this.columns.bind('handle', some[n % some.length] ?? ''),
      );
      const sql = `select 1 from handles where handle in (${placeholders(NAMES_PER_PROBE)}) limit 1`;
      if ((await this.session.query(sql, names)).rows.length === 0)
        for (const key of some) this.absent.set(foldCase(key), key);
    }
  }

  async find(handle: string): Promise<Existing | undefined> {
    if (this.isRefilling && !this.mayBeConfused(handle)) return undefined;
    if (this.absent.get(foldCase(handle)) === this.keyOf(handle)) return undefined;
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

    this.absent.delete(foldCase(key));
    if (this.mayBeConfused(key)) {
      this.absent.clear();
      this.isRefilling = false;
    }

    for (const row of values.map((value) => this.columns.toRow(key, value))) {
      if (this.config.statements.create_handle_stmt) await this.run('create_handle_stmt', ...row);
      else await this.inserts.insert(INSERT_START, row);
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
    const { statements, caseSensitive, url } = this.config;
    this.isRefilling = !statements.delete_all_handles_stmt && !(caseSensitive && url.dialect === 'mysql');
  }

  private mayBeConfused(name: string): boolean {
    return this.config.url.dialect === 'mysql' && !PLAIN_NAME.test(name);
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
