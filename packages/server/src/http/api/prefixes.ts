import { type JsonObject, type ListRequest, MalformedError, ResponseCode, toPrefixHandle } from '@hdl/core';
import { HttpRefusal } from '../http-refusal.ts';
import { type ApiResponse, listAnswer, plainAnswer } from './answers.ts';
import type { ApiRequest } from './api-request.ts';
import { refuseForgeablePost } from './cross-origin.ts';
import { pagingOf } from './parameters.ts';

export function listHandles(exchange: ApiRequest): Promise<ApiResponse> {
  const prefix = exchange.parameters.text('prefix');
  if (!prefix) {
    throw new HttpRefusal(400, 'Name a handle in the path, or a "prefix" to list.', ResponseCode.invalidHandle);
  }
  return list(exchange, { kind: 'listHandles', handle: toPrefixHandle(prefix) }, { prefix }, 'handles');
}

export function listPrefixes(exchange: ApiRequest): Promise<ApiResponse> {
  return list(exchange, { kind: 'listPrefixes' }, {}, 'prefixes');
}

async function list(
  exchange: ApiRequest,
  request: ListRequest,
  subject: JsonObject,
  key: string,
): Promise<ApiResponse> {
  const { range, echo } = pagingOf(exchange.parameters);
  const outcome = await exchange.perform(request);
  if (outcome.kind !== 'listing') return plainAnswer(outcome, undefined);
  const fields = { ...subject, totalCount: String(await outcome.count()), ...echo };
  return listAnswer(fields, key, range.limit === 0 ? noNames() : outcome.names(range));
}

async function* noNames(): AsyncGenerator<string[]> {}

export async function changeHoming(exchange: ApiRequest): Promise<ApiResponse> {
  const kind = exchange.request.method === 'POST' ? 'home' : 'unhome';
  if (kind === 'unhome') await exchange.readBodyParameters();
  const prefix = exchange.name || exchange.parameters.text('prefix');
  if (!prefix) throw new MalformedError('Name the prefix in the path, or in the parameter "prefix".');
  exchange.handle = prefix;
  refuseForgeablePost(exchange);
  return plainAnswer(await exchange.perform({ kind, handle: toPrefixHandle(prefix) }), prefix);
}
