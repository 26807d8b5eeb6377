import { HdlError, MalformedError, messageOf, type Parsed, Settings, setting, UsageError } from '@hdl/core';
import { type DatabaseUrl, parseDatabaseUrl } from './jdbc-url.ts';
import { countParameters, DEFAULT_STATEMENTS, type StatementKey } from './statements.ts';

export interface SqlSettings {
  readonly url: DatabaseUrl;
  readonly user: string | undefined;
  readonly password: string | undefined;
  readonly readOnly: boolean;
  /** Which columns are bound as text, and not as bytes. */
  readonly asText: { readonly handle: boolean; readonly prefix: boolean; readonly type: boolean };
  readonly readsHex: boolean;
  readonly traces: boolean;
  readonly poolSize: number;
  readonly timeoutMs: number;
  /** Only those that differ from the defaults. */
  readonly statements: Readonly<Partial<Record<StatementKey, string>>>;
}

const STATEMENT_NAMES = Object.keys(DEFAULT_STATEMENTS) as StatementKey[];

const SQL_KEYS = {
  sql_url: setting.verbatim('A `jdbc:postgresql:`, `jdbc:mysql:` or `jdbc:mariadb:` URL.', 'required'),
  sql_login: setting.filledIn(setting.verbatim('The account. `user` in the URL wins over it.')),
  sql_passwd: setting.verbatim('Its password. `password` in the URL wins over it.'),
  sql_read_only: setting.yesNo(false, 'Refuse every write with response code 7.'),
  sql_pool_size: setting.integer(10, 'The most connections to open.', { least: 1, most: 1000 }),
  sql_timeout: setting.integer(10_000, 'Milliseconds to wait for a connection or a statement.', {
    least: 100,
    most: 3_600_000,
  }),
  trace_sql: setting.yesNo(false, 'Write each statement to the error log, without value data.'),
  ...setting.each(
    ['store_handle_as_string', 'store_na_as_string', 'store_handle_value_type_as_string'],
    setting.yesNo(false, 'The `handle`, `na` or `type` column is text, not bytes.'),
  ),
  compensate_for_oracle_jdbc_bug: setting.yesNo(false, 'Byte columns are read as hexadecimal text.'),
  ...setting.each(STATEMENT_NAMES, setting.text('Your own statement, with `?` for its parameters.', 'built in')),
  modify_value_stmt: setting.ignored('A change deletes the rows of the record and writes them anew.'),
  scan_nas_from_stmt: setting.ignored('The homed prefixes are always read whole.'),
  sql_driver: setting.ignored('The URL names the database.'),
};

export const SQL_BLOCK = {
  sql_settings: setting.block('With `sql`: a block, see below.', {
    title: 'sql_settings',
    place: 'in "sql_settings"',
    keys: SQL_KEYS,
  }),
};

/** Stands in for a URL that was refused, so that the other settings can still be checked. */
const NO_URL = parseDatabaseUrl('jdbc:postgresql:');

export function readSqlSettings(server: Settings): SqlSettings {
  const settings = server.read(SQL_BLOCK).sql_settings;
  const text = settings.readOne('sql_url', SQL_KEYS.sql_url);
  if (!text) server.reject('storage_type', 'is "sql", so the block "sql_settings" must give an "sql_url"');
  try {
    const placeholder = /\$\{\w+\}|YOUR_[A-Z_]+/.exec(text?.replace(/password=[^&]*/i, '') ?? '')?.[0];
    if (placeholder) throw new MalformedError(`still holds the placeholder ${placeholder}. Put the real value there`);
    return readRest(settings, text ? parseDatabaseUrl(text) : NO_URL);
  } catch (error) {
    if (!(error instanceof HdlError)) throw error;
    settings.reject('sql_url', error.message);
    return readRest(settings, NO_URL);
  }
}

export function sqlSettingsOfUrl(url: string): SqlSettings {
  try {
    return readRest(new Settings({}, ''), parseDatabaseUrl(url));
  } catch (cause) {
    throw new UsageError(`The database URL ${messageOf(cause).replace(/[^?]$/, '$&.')}`);
  }
}

function readRest(settings: Settings, url: DatabaseUrl): SqlSettings {
  const keys = settings.read(SQL_KEYS);
  return {
    url,
    user: url.options.get('user') ?? (keys.sql_login || undefined),
    password: url.options.get('password') ?? keys.sql_passwd,
    readOnly: keys.sql_read_only,
    asText: {
      handle: keys.store_handle_as_string,
      prefix: keys.store_na_as_string,
      type: keys.store_handle_value_type_as_string,
    },
    readsHex: keys.compensate_for_oracle_jdbc_bug,
    traces: keys.trace_sql,
    poolSize: keys.sql_pool_size,
    timeoutMs: keys.sql_timeout,
    statements: readStatements(settings, keys, url),
  };
}

function readStatements(
  settings: Settings,
  keys: Parsed<typeof SQL_KEYS>,
  { dialect }: DatabaseUrl,
): SqlSettings['statements'] {
  const squeezed = (sql: string): string => sql.replace(/\s/g, '').toLowerCase();
  const statements: Partial<Record<StatementKey, string>> = {};
  for (const key of STATEMENT_NAMES) {
    const [sql, usual] = [keys[key]?.replace(/;$/, ''), DEFAULT_STATEMENTS[key]];
    if (!sql || squeezed(sql) === squeezed(usual)) continue;
    const [found, wanted] = [countParameters(sql, dialect), countParameters(usual, dialect)];
    if (found !== wanted) settings.reject(key, `must have ${wanted} "?" for its parameters, but has ${found}`);
    statements[key] = sql;
  }
  return statements;
}
