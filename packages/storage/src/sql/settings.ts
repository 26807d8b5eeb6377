import { HdlError, MalformedError, messageOf, Settings, UsageError } from '@hdl/core';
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

/** Stands in for a URL that was refused, so that the other settings can still be checked. */
const NO_URL = parseDatabaseUrl('jdbc:postgresql:');

export function readSqlSettings(server: Settings): SqlSettings {
  const settings = server.block('sql_settings');
  const text = settings.string('sql_url');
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
  return {
    url,
    user: url.options.get('user') ?? (settings.string('sql_login') || undefined),
    password: url.options.get('password') ?? settings.string('sql_passwd'),
    readOnly: settings.boolean('sql_read_only', false),
    asText: {
      handle: settings.boolean('store_handle_as_string', false),
      prefix: settings.boolean('store_na_as_string', false),
      type: settings.boolean('store_handle_value_type_as_string', false),
    },
    readsHex: settings.boolean('compensate_for_oracle_jdbc_bug', false),
    traces: settings.boolean('trace_sql', false),
    poolSize: settings.integer('sql_pool_size', 10, 1, 1000),
    timeoutMs: settings.integer('sql_timeout', 10_000, 100, 3_600_000),
    statements: readStatements(settings, url),
  };
}

function readStatements(settings: Settings, { dialect }: DatabaseUrl): SqlSettings['statements'] {
  const squeezed = (sql: string): string => sql.replace(/\s/g, '').toLowerCase();
  const statements: Partial<Record<StatementKey, string>> = {};
  for (const [key, usual] of Object.entries(DEFAULT_STATEMENTS)) {
    const sql = settings.string(key)?.trim().replace(/;$/, '');
    if (!sql || squeezed(sql) === squeezed(usual)) continue;
    const [found, wanted] = [countParameters(sql, dialect), countParameters(usual, dialect)];
    if (found !== wanted) settings.reject(key, `must have ${wanted} "?" for its parameters, but has ${found}`);
    statements[key as StatementKey] = sql;
  }
  return statements;
}
