import { type HandleRecord, MalformedError, toBarePrefix, valueToJson } from '@hdl/core';
import type { SearchQuery } from '@hdl/storage';
import { type ApiResponse, listAnswer, plainAnswer } from './answers.ts';
import type { ApiRequest } from './api-request.ts';
import { pagingOf } from './parameters.ts';

export async function searchHandles(exchange: ApiRequest): Promise<ApiResponse> {
  const { parameters } = exchange;
  parameters.required('match');
  const conditions = parameters.all('match').map(parseCondition);
  const prefix = toBarePrefix(parameters.text('prefix') ?? '') || undefined;
  const { range, echo } = pagingOf(parameters);
  const found = await exchange.perform({ kind: 'search', query: { prefix, conditions }, page: range });
  if (found.kind === 'refusal') return plainAnswer(found, undefined);
  if (!parameters.boolean('values'))
    return listAnswer(
      echo,
      'handles',
      eachRecord(found.records, ({ handle }) => handle),
    );
  const withValues = ({ handle, values }: HandleRecord): object => ({ handle, values: values.map(valueToJson) });
  return listAnswer(echo, 'records', eachRecord(found.records, withValues));
}

function parseCondition(text: string): SearchQuery['conditions'][number] {
  const equals = text.indexOf('=');
  if (equals < 1) throw new MalformedError('A "match" must be TYPE=PATTERN, such as URL=https://example.org/*.');
  return { type: text.slice(0, equals), pattern: text.slice(equals + 1) };
}

export async function* eachRecord<T>(
  batches: AsyncIterable<HandleRecord[]>,
  show: (record: HandleRecord) => T,
): AsyncGenerator<T[]> {
  for await (const records of batches) yield records.map(show);
}
