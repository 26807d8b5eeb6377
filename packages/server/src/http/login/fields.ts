// Reads what a request offers as credentials. Nothing is checked here.
import type { IncomingMessage } from 'node:http';
import { inSource, MalformedError, parseBase64 } from '@hdl/core';
import type { Parameters } from '../api/parameters.ts';
import { percentDecode } from '../target.ts';

/** One name and its value, which is a quoted string or runs to the next comma. */
const FIELD = /[\s,]*([^\s=,]+)\s*(?:=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/gy;

/** The fields of `Authorization: Handle`. Their names ignore case. */
export class Fields {
  private readonly byName: ReadonlyMap<string, string>;

  constructor(entries: readonly (readonly [string, string])[] = []) {
    this.byName = new Map(entries.map(([name, value]) => [name.toLowerCase(), value]));
  }

  over(others: Fields): Fields {
    return new Fields([...others.byName, ...this.byName]);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  get(name: string): string | undefined {
    return this.byName.get(name.toLowerCase());
  }

  required(name: string): string {
    const value = this.get(name);
    if (value === undefined) throw new MalformedError(`"${name}" is missing.`);
    return value;
  }

  /** A `+` that was not escaped in a query has become a space. */
  bytes(name: string): Buffer {
    const text = this.required(name).replaceAll(' ', '+');
    return inSource(`"${name}"`, () => parseBase64(text));
  }
}

export interface Offered {
  readonly fields: Fields;
  readonly basic?: { readonly user: string; readonly password: Buffer };
  /** Why the header cannot be used. */
  readonly complaint?: string;
}

export function credentialsOf({ headers }: Pick<IncomingMessage, 'headers'>): Offered {
  const header = headers.authorization?.trim();
  if (!header) return { fields: new Fields() };
  const [scheme = ''] = header.split(/\s/, 1);
  const rest = header.slice(scheme.length);
  try {
    if (/^handle$/i.test(scheme)) return { fields: handleFields(rest) };
    if (/^basic$/i.test(scheme)) return { fields: new Fields(), basic: basicLogin(rest) };
    throw new MalformedError('The scheme must be Basic or Handle.');
  } catch (error) {
    if (!(error instanceof MalformedError)) throw error;
    return { fields: new Fields(), complaint: `The Authorization header cannot be read. ${error.message}` };
  }
}

export function fieldsOfParameters(parameters: Parameters): Fields {
  return new Fields(parameters.names().map((name) => [name, parameters.text(name) ?? '']));
}

function handleFields(text: string): Fields {
  const fields = new Fields(
    Array.from(text.matchAll(FIELD), ([, name = '', quoted, token]) => {
      const value = quoted?.replace(/\\(.)/g, '$1') ?? token ?? '';
      return [name, /^id$/i.test(name) ? percentDecode(value) : value];
    }),
  );
  if ((fields.get('version') ?? '0') !== '0') throw new MalformedError('"version" must be 0.');
  return fields;
}

function basicLogin(text: string): NonNullable<Offered['basic']> {
  const pair = parseBase64(text);
  const colon = pair.indexOf(':');
  if (colon < 0) throw new MalformedError('It must hold a user name, a colon and a password.');
  return { user: percentDecode(pair.toString('latin1', 0, colon)), password: pair.subarray(colon + 1) };
}
