import {
  andThen,
  asText,
  Flag,
  type HandleValue,
  handleKey,
  isJsonObject,
  MalformedError,
  type MaybePromise,
  ResponseCode,
  resolveRequest,
  valuesFromJson,
} from '@hdl/core';
import type { Outcome } from '../../service/types.ts';
import { HttpRefusal } from '../http-refusal.ts';
import { type ApiResponse, jsonAnswer, plainAnswer } from './answers.ts';
import type { ApiRequest } from './api-request.ts';
import { entityTag, listsTag, PRECONDITION_FAILED, preconditionOf, valuesText } from './entity-tags.ts';

export function namedHandle({ name }: ApiRequest): string {
  if (name === '') throw new HttpRefusal(400, 'The path names no handle.', ResponseCode.invalidHandle);
  return name;
}

export function readHandle(exchange: ApiRequest): MaybePromise<ApiResponse> {
  const { parameters, caller } = exchange;
  const handle = namedHandle(exchange);
  const publicOnly = exchange.isScriptRead || parameters.boolean('publicOnly', caller.kind === 'anonymous');
  const flags = (publicOnly ? Flag.publicOnly : 0) | (parameters.boolean('auth') ? Flag.authoritative : 0);
  const filter = { indexes: parameters.indexes(), types: parameters.all('type') };
  return andThen(exchange.perform(resolveRequest(handle, filter), flags), (outcome) => {
    if (outcome.kind === 'values') return recordAnswer(exchange, ResponseCode.success, outcome.values);
    const noneSelected = outcome.kind === 'refusal' && outcome.code === ResponseCode.valuesNotFound;
    return noneSelected ? recordAnswer(exchange, outcome.code, []) : plainAnswer(outcome, handle);
  });
}

function recordAnswer(exchange: ApiRequest, responseCode: number, values: readonly HandleValue[]): ApiResponse {
  const shown = valuesText(values);
  const headers = { ETag: entityTag(exchange, shown) };
  const known = exchange.request.headers['if-none-match'];
  if (known !== undefined && listsTag(known, [headers.ETag])) return { status: 304, responseCode, headers };
  const text = `{"responseCode":${responseCode},"handle":${JSON.stringify(exchange.name)},"values":${shown}}`;
  return { status: 200, responseCode, headers, body: { kind: 'jsonText', text } };
}

export async function writeHandle(exchange: ApiRequest): Promise<ApiResponse> {
  const { parameters } = exchange;
  const handle = namedHandle(exchange);
  const values = await readValues(exchange);
  const mint = parameters.boolean('mintNewSuffix');
  const overwrite = parameters.boolean('overwrite', true) ? Flag.overwrite : 0;
  if (parameters.all('index').length === 0) {
    const flags = mint ? Flag.mintNewSuffix : overwrite;
    return writeAnswer(
      await exchange.perform({ kind: 'create', handle, values }, flags, preconditionOf(exchange)),
      handle,
    );
  }
  if (mint) throw new MalformedError('"mintNewSuffix" makes a whole record, so it cannot go with "index".');
  const indexes = values.map(({ index }) => index);
  requireSameIndexes(exchange, indexes);
  const precondition = preconditionOf(exchange, indexes);
  return writeAnswer(await exchange.perform({ kind: 'addValues', handle, values }, overwrite, precondition), handle);
}

async function readValues(exchange: ApiRequest): Promise<HandleValue[]> {
  const body = await exchange.readJson();
  const keyOf = (handle: string): string => handleKey(handle, exchange.context.directory.store.caseSensitive);
  if (isJsonObject(body) && keyOf(asText(body.handle ?? exchange.name, '"handle"')) !== keyOf(exchange.name)) {
    throw new MalformedError('The "handle" in the body is not the one in the path.');
  }
  return valuesFromJson(body);
}

function requireSameIndexes({ parameters }: ApiRequest, inBody: readonly number[]): void {
  if (parameters.all('index').every((index) => index === 'various')) return;
  const named = new Set(parameters.indexes());
  if (named.size !== new Set(inBody).size || !inBody.every((index) => named.has(index))) {
    throw new MalformedError('The "index" parameters must be exactly the indexes in the body, or "various".');
  }
}

function writeAnswer(outcome: Outcome, handle: string): ApiResponse {
  if (outcome.kind !== 'written') return changeAnswer(outcome, handle);
  return jsonAnswer(outcome.replaced ? 200 : 201, ResponseCode.success, { handle: outcome.handle });
}

export function changeAnswer(outcome: Outcome, handle: string): ApiResponse {
  const answer = plainAnswer(outcome, handle);
  return outcome === PRECONDITION_FAILED ? { ...answer, status: 412 } : answer;
}

export async function deleteHandle(exchange: ApiRequest): Promise<ApiResponse> {
  const handle = namedHandle(exchange);
  if (exchange.parameters.all('type').length > 0) {
    throw new MalformedError('Values cannot be deleted by "type". Name each with "index".');
  }
  const indexes = exchange.parameters.indexes();
  const operation =
    indexes.length > 0 ? ({ kind: 'removeValues', handle, indexes } as const) : ({ kind: 'delete', handle } as const);
  return changeAnswer(await exchange.perform(operation, 0, preconditionOf(exchange, indexes)), handle);
}
