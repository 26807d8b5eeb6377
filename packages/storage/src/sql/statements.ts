import type { Dialect } from './jdbc-url.ts';

export const VALUE_COLUMNS =
  'idx, type, data, ttl_type, ttl, timestamp, refs, admin_read, admin_write, pub_read, pub_write';

export const INSERT_START = `insert into handles (handle, ${VALUE_COLUMNS}) values`;

/** The statements that `sql_settings` may replace, as Handle.Net has them. */
export const DEFAULT_STATEMENTS = {
  get_handle_stmt: `select ${VALUE_COLUMNS} from handles where handle = ?`,
  handle_exists_stmt: 'select count(*) from handles where handle = ?',
  create_handle_stmt: `${INSERT_START} (${placeholders(12)})`,
  delete_handle_stmt: 'delete from handles where handle = ?',
  have_na_stmt: 'select count(*) from nas where na = ?',
  add_na_stmt: 'insert into nas (na) values (?)',
  del_na_stmt: 'delete from nas where na = ?',
  scan_by_prefix_stmt: 'select distinct handle from handles where handle like ?',
  scan_handles_stmt: 'select distinct handle from handles order by handle',
  scan_handles_from_stmt: 'select distinct handle from handles where handle >= ? order by handle',
  scan_nas_stmt: 'select distinct na from nas order by na',
  delete_all_handles_stmt: 'delete from handles',
  delete_all_nas_stmt: 'delete from nas',
} as const;

export type StatementKey = keyof typeof DEFAULT_STATEMENTS;

export function placeholders(count: number): string {
  return Array(count).fill('?').join(', ');
}

/** What may hold a question mark that is no parameter, and then the question marks themselves. */
const TOKENS = {
  postgresql:
    /(?<![\w$])[eE]'(?:\\.|[^'\\])*'|'[^']*'|"[^"]*"|(?<![\w$])\$([a-zA-Z_]\w*|)\$.*?\$\1\$|--[^\n]*|\/\*.*?\*\/|\?\??/gs,
  mysql: /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`|(?:--\s|#)[^\n]*|\/\*.*?\*\/|\?/gs,
};

export function countParameters(sql: string, dialect: Dialect): number {
  return [...sql.matchAll(TOKENS[dialect])].filter(([token]) => token === '?').length;
}

/** `?` becomes `$1`, `$2` and so on. As in JDBC, `??` stands for PostgreSQL's operator `?`. */
export function numberParameters(sql: string): string {
  let count = 0;
  return sql.replace(TOKENS.postgresql, (token) => (token === '?' ? `$${++count}` : token === '??' ? '?' : token));
}

export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}
