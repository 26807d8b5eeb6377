import { decodeUtf8Losslessly, type MaybePromise } from '@hdl/core';
import { type Steps, wait } from '../steps.ts';
import type { LoggedChange } from '../store.ts';

export type Parameter = string | number | Buffer | null;
/** A name comes back as a string or as its bytes, depending on the database. */
export type Text = string | Buffer;

/** Runs SQL that SQLite, PostgreSQL and MySQL all understand on the tables of `tables.ts`. */
export type LogSql = (sql: string, parameters: readonly Parameter[]) => MaybePromise<unknown[]>;

export function query<Row>(log: LogSql, sql: string, ...parameters: Parameter[]): Steps<Row[]> {
  return wait(log(sql, parameters) as MaybePromise<Row[]>);
}

export function textOf(text: Text): string {
  return typeof text === 'string' ? text : decodeUtf8Losslessly(text);
}

/** The protocol's numbers. */
export const ACTION_CODES = { create: 1, delete: 2, update: 3, home: 4, unhome: 5 } as const;

export function actionOf(code: number): LoggedChange['action'] {
  return Object.keys(ACTION_CODES)[code - 1] as LoggedChange['action'];
}
