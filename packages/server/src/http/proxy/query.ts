// From a request's target and form to the handle and the options that it asks for.
import { Flag, MAX_INDEX, MalformedError, type ValueFilter } from '@hdl/core';
import { decodeLeniently } from './encoding.ts';

const ACTIONS = ['redirect', 'showvalues', 'showurls', 'metadata', 'api'] as const;

export interface Options extends ValueFilter {
  readonly action: (typeof ACTIONS)[number];
  readonly ignoreAliases: boolean;
  /** Bits of `Flag`, for other servers. */
  readonly flags: number;
  readonly urlAppend: string;
  readonly locatt: readonly string[];
  readonly country: string | undefined;
  readonly ip: string | undefined;
  readonly headersOnly: boolean;
}

function climbsAboveRoot(path: string): boolean {
  let depth = 0;
  for (const segment of path.split('/').slice(1)) {
    if (segment !== '.') depth += segment === '..' ? -1 : 1;
    if (depth < 0) return true;
  }
  return false;
}

/** The path is not normalized: `//`, `/./` and a final slash are part of the name. */
export function nameInPath(path: string): string {
  if (/%(?![\da-f]{2})/i.test(path)) {
    throw new MalformedError('The address has a % that starts no escape. Write a percent sign as %25.');
  }
  if (path.includes('..') && climbsAboveRoot(path)) throw new MalformedError('The address climbs above its root.');
  return decodeLeniently(path).replace(/^\/+/, '');
}

/** In a link, unlike a form, `;` separates pairs too and `+` is itself. */
export function linkParameters(query: string): URLSearchParams {
  const parameters = new URLSearchParams();
  for (const pair of query.split(/[&;]/)) {
    const [name = '', ...value] = pair.split('=');
    parameters.append(decodeLeniently(name), decodeLeniently(value.join('=')));
  }
  return parameters;
}

export function readOptions(parameters: URLSearchParams): Options {
  const indexes = parameters.getAll('index');
  const allNumeric = indexes.every((text) => /^[+-]?\d+$/.test(text) && Math.abs(Number(text)) <= MAX_INDEX);
  const action = parameters.get('action') ?? (parameters.has('noredirect') ? 'showvalues' : 'redirect');
  return {
    action: ACTIONS.find((known) => known === action.toLowerCase()) ?? 'redirect',
    indexes: allNumeric ? indexes.map(Number) : [],
    types: parameters.getAll('type'),
    ignoreAliases: parameters.has('ignore_aliases'),
    flags: (parameters.has('auth') ? Flag.authoritative : 0) | (parameters.has('cert') ? Flag.certify : 0),
    urlAppend: parameters.get('urlappend') ?? '',
    locatt: parameters.getAll('locatt'),
    country: parameters.get('country') || undefined,
    ip: parameters.get('ip') || undefined,
    headersOnly: parameters.has('redirectionHeaders'),
  };
}

export const NO_OPTIONS = readOptions(new URLSearchParams());
