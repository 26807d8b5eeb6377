import { hash, type KeyObject } from 'node:crypto';
import { filterValues, type HandleValue, isPublic, type Refusal, refuse, valueToJson } from '@hdl/core';
import type { Call } from '../../service/types.ts';
import type { ApiRequest } from './api-request.ts';

export const PRECONDITION_FAILED: Refusal = refuse(
  'protocolError',
  'The handle is not as If-Match or If-None-Match expects: it has changed since it was read. Read it again.',
);

const secrets = new WeakMap<KeyObject, string>();

export function valuesText(values: readonly HandleValue[]): string {
  return JSON.stringify(values.map(valueToJson));
}

/**
 * The tag of the values that a reply shows. It is keyed, or a writer who may not read a private value could test
 * guesses at it with If-Match. The key comes from the server's, so tags outlast a restart.
 */
export function entityTag({ context }: ApiRequest, shownValues: string): string {
  const { privateKey } = context.keys;
  let secret = secrets.get(privateKey);
  if (!secret) {
    secret = hash('sha256', privateKey.export({ type: 'pkcs8', format: 'der' }), 'base64');
    secrets.set(privateKey, secret);
  }
  return `"${hash('sha256', secret + shownValues, 'base64url').slice(0, 22)}"`;
}

/** A front end that compresses replies marks their tags as weak. They still name the same values. */
export function listsTag(header: string, tags: readonly string[]): boolean {
  return header.split(',').some((entry) => {
    const tag = entry.trim().replace(/^W\//, '');
    return tag === '*' ? tags.length > 0 : tags.includes(tag);
  });
}

/** A write goes ahead with the tag of the whole record, of its public values, or of just the indexes that it names. */
export function preconditionOf(exchange: ApiRequest, indexes: readonly number[] = []): Call['precondition'] {
  const { 'if-match': wanted, 'if-none-match': unwanted } = exchange.request.headers;
  if (wanted === undefined && unwanted === undefined) return undefined;
  return (stored) => {
    const views = stored ? [stored, stored.filter(isPublic), filterValues(stored, { indexes, types: [] })] : [];
    const tags = views.map((values) => entityTag(exchange, valuesText(values)));
    const holds = (wanted === undefined || listsTag(wanted, tags)) && !listsTag(unwanted ?? '', tags);
    return holds ? undefined : PRECONDITION_FAILED;
  };
}
