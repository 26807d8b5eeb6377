import type { Steps } from '../steps.ts';
import { type LogSql, query, type Text, textOf } from './sql.ts';

export function* readNote(log: LogSql, name: string): Steps<string | undefined> {
  const [row] = yield* query<{ note: Text }>(log, 'SELECT note FROM hdl_notes WHERE name = ?', name);
  return row && textOf(row.note);
}

export function* writeNote(log: LogSql, name: string, note: string | undefined): Steps<void> {
  yield* query(log, 'DELETE FROM hdl_notes WHERE name = ?', name);
  if (note !== undefined) yield* query(log, 'INSERT INTO hdl_notes VALUES (?, ?)', name, note);
}
