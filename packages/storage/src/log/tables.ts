export const LOG_FORMAT = 1;

/** A database's column types. Names must compare as bytes. */
export interface ColumnTypes {
  readonly number: string;
  readonly name: string;
  readonly shortName: string;
  readonly bytes: string;
  /** Ends a table whose rows are short and found by their primary key. */
  readonly keyedTable: string;
}

export const LOG_TABLES = ['hdl_queues', 'hdl_changes', 'hdl_last_changes', 'hdl_notes', 'hdl_log'] as const;

export function lastChangesTable(table: string, { number, name, keyedTable }: ColumnTypes): string {
  return `CREATE TABLE ${table} (
    of_prefix ${number} NOT NULL, handle_key ${name} NOT NULL, handle ${name} NOT NULL,
    changed_at ${number} NOT NULL, priority ${number} NOT NULL,
    PRIMARY KEY (of_prefix, handle_key)
  ) ${keyedTable}`;
}

/** The same tables serve the built-in store, the log beside an SQL database, and the log inside one. */
export function logTables(types: ColumnTypes): string[] {
  const { number, name, shortName, bytes, keyedTable } = types;
  return [
    `CREATE TABLE hdl_queues (
      queue ${shortName} NOT NULL PRIMARY KEY, newest_id ${number} NOT NULL, complete_after_id ${number} NOT NULL,
      pulled_id ${number}, pulled_time ${number}
    ) ${keyedTable}`,
    // A row serves pullers while it has an id, and history while it has an author.
    `CREATE TABLE hdl_changes (
      version ${number} NOT NULL PRIMARY KEY, queue ${shortName} NOT NULL, id ${number},
      handle ${name} NOT NULL, action ${number} NOT NULL, changed_at ${number} NOT NULL,
      folded_handle ${name}, author ${name}, author_key ${name}, earlier ${bytes}, later ${bytes}
    )`,
    'CREATE INDEX hdl_changes_by_queue ON hdl_changes (queue, id)',
    'CREATE INDEX hdl_changes_by_handle ON hdl_changes (folded_handle, version)',
    'CREATE INDEX hdl_changes_by_author ON hdl_changes (author_key, changed_at, version)',
    lastChangesTable('hdl_last_changes', types),
    `CREATE TABLE hdl_notes (name ${shortName} NOT NULL PRIMARY KEY, note ${bytes} NOT NULL)`,
    // One row. It comes last, since it says that the log is ready. Servers that share the log lock it by raising `turn`.
    `CREATE TABLE hdl_log (
      format ${number} NOT NULL PRIMARY KEY, newest_version ${number} NOT NULL, needs_dump ${number} NOT NULL,
      turn ${number} NOT NULL, priority ${number}
    )`,
    `INSERT INTO hdl_log (format, newest_version, needs_dump, turn) VALUES (${LOG_FORMAT}, 0, 0, 0)`,
  ];
}
