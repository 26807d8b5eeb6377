import { hasCode, messageOf } from '@hdl/core';
import { damagedRecordError } from '../errors.ts';
import { type Text, textOf } from '../log/sql.ts';
import { bindable, Connection } from './connection.ts';
import { explainSqliteError } from './errors.ts';
import { readFacts, requireFormat } from './format.ts';
import { type RecordRow, readRow, SqliteRecords, searchTermsOf } from './records.ts';

const TERM = 'SELECT 1 FROM search_terms WHERE type = ? AND head = ? AND handle_id = ?';

/** Reads the whole file in one snapshot, and gives a line for each thing that is wrong with it. */
export function* checkFile(path: string): Iterable<string> {
  let connection: Connection | undefined;
  try {
    connection = new Connection(path, { readOnly: true });
    connection.database.exec('BEGIN');
    requireFormat(connection);
    for (const line of connection.statement<string>('PRAGMA integrity_check').pluck().all()) {
      if (line !== 'ok') yield `${path} is damaged: ${line.replace(/\s+/g, ' ')}`;
    }
    yield* checkRecords(connection);
  } catch (cause) {
    const error = explainSqliteError(cause, path);
    if (!hasCode(error, 'STORE_DAMAGED')) throw error;
    yield messageOf(error);
  } finally {
    connection?.close();
  }
}

function* checkRecords(connection: Connection): Iterable<string> {
  const records = new SqliteRecords(connection, readFacts(connection).case_sensitive === 1);
  const rows = connection.statement<RecordRow>('SELECT name, record, crc, id, CAST(key AS BLOB) FROM handles').raw();
  let count = 0;
  for (const row of rows.iterate()) {
    count++;
    const { handle, values } = readRow(row);
    const isIndexed = ([type, head]: [string, Buffer]) => connection.value(TERM, bindable(type), head, row[3]);
    if (!values) yield damagedRecordError(handle).message;
    else if (textOf(row[4] as Text) !== records.keyOf(handle)) yield `${handle} is stored under a wrong key.`;
    else if (!searchTermsOf(values).every(isIndexed)) yield `${handle} is missing from the search index.`;
  }
  const counted = records.ranges.count();
  if (counted !== count) yield `${connection.path} holds ${count} handles, but its counts add up to ${counted}.`;
}
