import { type JsonObject, ResponseCode, responseCodeOf, valueToJson } from '@hdl/core';
import type { Outcome } from '../../service/types.ts';

/** What a route has to say, before it is printed. */
export interface ApiResponse {
  readonly status: number;
  /** For the access log and the metrics. */
  readonly responseCode: number;
  readonly headers?: Readonly<Record<string, string>> | undefined;
  readonly body?: Body | undefined;
}

export type Body =
  | { readonly kind: 'json'; readonly json: unknown }
  /** Compact JSON that has been written already. */
  | { readonly kind: 'jsonText'; readonly text: string }
  /** `json` ends in an empty array or object, which is filled from `items` as the client reads. */
  | { readonly kind: 'list'; readonly json: unknown; readonly items: AsyncIterable<readonly unknown[]> }
  | { readonly kind: 'text'; readonly type: string; readonly text: string | Buffer };

const STATUS_BY_CODE: Readonly<Record<number, number>> = {
  [ResponseCode.success]: 200,
  [ResponseCode.tooBusy]: 503,
  [ResponseCode.protocolError]: 400,
  [ResponseCode.notSupported]: 501,
  [ResponseCode.readOnly]: 503,
  [ResponseCode.handleNotFound]: 404,
  [ResponseCode.handleExists]: 409,
  [ResponseCode.invalidHandle]: 400,
  [ResponseCode.valuesNotFound]: 400,
  [ResponseCode.valueExists]: 409,
  [ResponseCode.invalidValue]: 400,
  [ResponseCode.notResponsible]: 400,
  [ResponseCode.serviceReferral]: 300,
  [ResponseCode.prefixReferral]: 300,
  [ResponseCode.notAuthorized]: 403,
  [ResponseCode.insufficientPermissions]: 403,
  [ResponseCode.authenticationNeeded]: 401,
  [ResponseCode.authenticationFailed]: 403,
  [ResponseCode.invalidCredential]: 403,
};

export const FORBIDDEN: ApiResponse = { status: 403, responseCode: ResponseCode.authenticationNeeded };

export function statusOf(responseCode: number): number {
  return STATUS_BY_CODE[responseCode] ?? 500;
}

export function jsonAnswer(status: number, responseCode: number, fields: JsonObject): ApiResponse {
  return { status, responseCode, body: { kind: 'json', json: { responseCode, ...fields } } };
}

export function success(fields: JsonObject): ApiResponse {
  return jsonAnswer(200, ResponseCode.success, fields);
}

export function listAnswer(fields: JsonObject, key: string, items: AsyncIterable<readonly unknown[]>): ApiResponse {
  const responseCode = ResponseCode.success;
  return { status: 200, responseCode, body: { kind: 'list', json: { responseCode, ...fields, [key]: [] }, items } };
}

/** For an outcome that has nothing to show but its code: a refusal, a referral, or a change that was made. */
export function plainAnswer(outcome: Outcome, handle: string | undefined): ApiResponse {
  const code = responseCodeOf(outcome);
  if (outcome.kind === 'referral') {
    const values = outcome.values.length > 0 ? outcome.values.map(valueToJson) : undefined;
    return jsonAnswer(statusOf(code), code, { handle, referralHandle: outcome.handle || undefined, values });
  }
  const message = outcome.kind === 'refusal' ? outcome.message || undefined : undefined;
  return jsonAnswer(statusOf(code), code, { message, handle });
}
