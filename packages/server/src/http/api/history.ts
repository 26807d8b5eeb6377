import { MalformedError, parseReference, parseTime, ResponseCode, toBarePrefix } from '@hdl/core';
import { parseRestorePoint } from '../../service/history/restore.ts';
import { type ApiResponse, jsonAnswer, listAnswer, plainAnswer, success } from './answers.ts';
import type { ApiRequest } from './api-request.ts';
import { refuseForgeablePost } from './cross-origin.ts';
import { entityTag, preconditionOf, valuesText } from './entity-tags.ts';
import { changeAnswer, namedHandle } from './handles.ts';

export async function showHistory(exchange: ApiRequest): Promise<ApiResponse> {
  const handle = namedHandle(exchange);
  const below = exchange.parameters.integer('below', 0, Number.MAX_SAFE_INTEGER);
  const limit = exchange.parameters.integer('limit', 1);
  const history = await exchange.perform({ kind: 'readHistory', handle, below, limit });
  if (history.kind === 'refusal') return plainAnswer(history, handle);
  return listAnswer({ handle }, 'versions', history.versions);
}

/** A dry run that is misspelt must not turn into a real one. */
function isDryRun({ parameters }: ApiRequest): boolean {
  const given = parameters.names().filter((name) => /^dry[-_]?run$/i.test(name));
  if (given.some((name) => name !== 'dryRun' || !/^(|true|yes|false|no)$/i.test(parameters.text(name) ?? ''))) {
    throw new MalformedError('Write dryRun=true or dryRun=false.');
  }
  return parameters.boolean('dryRun');
}

export async function restore(exchange: ApiRequest): Promise<ApiResponse> {
  refuseForgeablePost(exchange);
  const [handle, dryRun] = [namedHandle(exchange), isDryRun(exchange)];
  const point = parseRestorePoint(exchange.parameters.required('restore'));
  const outcome = await exchange.perform(
    { kind: 'restore', handle, point, dryRun, withAccess: exchange.parameters.boolean('withAccess') },
    0,
    preconditionOf(exchange),
  );
  if (outcome.kind !== 'restored') return changeAnswer(outcome, handle);
  const { report, replaced } = outcome;
  const answer = jsonAnswer(replaced || dryRun ? 200 : 201, ResponseCode.success, { ...report });
  return dryRun && replaced ? { ...answer, headers: { ETag: entityTag(exchange, valuesText(replaced)) } } : answer;
}

export async function erase(exchange: ApiRequest): Promise<ApiResponse> {
  const handle = namedHandle(exchange);
  const outcome = await exchange.perform({ kind: 'eraseHistory', handle });
  return outcome.kind === 'erased' ? success({ handle, erased: outcome.versions }) : plainAnswer(outcome, handle);
}

export async function undo(exchange: ApiRequest): Promise<ApiResponse> {
  refuseForgeablePost(exchange);
  const { parameters } = exchange;
  const [author, prefix, end] = [
    parameters.required('author').trim(),
    parameters.text('prefix'),
    parameters.text('to'),
  ];
  parseReference(author);
  const from = timeSpan(parameters.required('from'), '"from"').first;
  const asked = end === undefined ? Infinity : timeSpan(end, '"to"').last;
  if (asked < from) throw new MalformedError('"to" lies before "from".');
  // The undo's own writes must fall outside its range.
  const [to, dryRun] = [Math.min(asked, exchange.context.store.clock() - 1), isDryRun(exchange)];
  const request = {
    author,
    from,
    to,
    prefix: prefix ? toBarePrefix(prefix) : undefined,
    dryRun,
    withAccess: parameters.boolean('withAccess'),
  };
  const outcome = await exchange.perform({ kind: 'undo', ...request });
  if (outcome.kind === 'refusal') return plainAnswer(outcome, undefined);
  const range = { from: new Date(from).toISOString(), to: new Date(to).toISOString() };
  return listAnswer({ author, ...range, dryRun }, 'handles', outcome.entries);
}

/** The milliseconds that a time covers, as precisely as it is written: a date covers its whole day. */
function timeSpan(text: string, what: string): { readonly first: number; readonly last: number } {
  const start = parseTime(text, what) * 1000;
  const [, minutes, seconds, fraction] = /T\d\d(:\d\d)(:\d\d)?(?:\.(\d+))?/.exec(text) ?? [];
  const first = start + Number((fraction ?? '').padEnd(3, '0').slice(0, 3));
  const length = fraction ? 1 : seconds ? 1000 : minutes ? 60_000 : 86_400_000;
  return { first, last: first + length - 1 };
}
