// The routes of EUDAT's reverse look-up add-on, which pyhandle calls.
import {
  type HandleRecord,
  type HandleValue,
  looksLikeText,
  type Refusal,
  ResponseCode,
  toBarePrefix,
} from '@hdl/core';
import { SECRETS_NOT_SEARCHED } from '../../service/search.ts';
import { BASIC_CHALLENGE } from '../login/challenge.ts';
import { credentialsOf } from '../login/fields.ts';
import type { Logins } from '../login/logins.ts';
import type { SearchAccounts } from '../login/search-accounts.ts';
import { type ApiResponse, jsonAnswer, plainAnswer } from './answers.ts';
import type { ApiRequest } from './api-request.ts';
import { pageOf } from './parameters.ts';
import type { Handler, Route } from './route.ts';
import { eachRecord } from './search.ts';

const DEFAULT_LIMIT = 1000;
const MAX_LIMIT = 100_000;
const NOT_TYPES = new Set(['limit', 'page', 'enforcesql', 'retrieverecords']);
const SUCCESS = { status: 200, responseCode: ResponseCode.success };

export function reverseLookupRoutes(logins: Logins, accounts: SearchAccounts): Route[] {
  /** Gives the answer for a login that fails. */
  async function signIn(exchange: ApiRequest): Promise<ApiResponse | undefined> {
    const { basic } = credentialsOf(exchange.request);
    // Every identity has a slash in it.
    if (!basic || basic.user.includes('/')) {
      exchange.login = await logins.identify(exchange);
      return exchange.login.failed ? loginNeeded(exchange.login.error) : undefined;
    }
    const guesser = { address: exchange.client.sureAddress, targets: [basic.user] };
    const admitted = await logins.guesses.ration(guesser, () => accounts.admits(basic.user, basic.password), Boolean);
    if (!admitted) return loginNeeded('The name or the password is wrong.');
    exchange.login = { caller: { kind: 'anonymous', hasSearchAccount: true } };
    return undefined;
  }
  const route = (path: string, serve: Handler): Route => ({
    path,
    ownLogin: true,
    methods: { GET: async (exchange) => (await signIn(exchange)) ?? serve(exchange) },
  });
  return [route('/hrls/ping', ping), route('/hrls/handles', lookUp), route('/hrls/handles/{prefix}', lookUp)];
}

/** A search for nothing, which shows whether the caller may search. */
async function ping(exchange: ApiRequest): Promise<ApiResponse> {
  const found = await exchange.perform({ kind: 'search', query: { conditions: [] }, page: {} });
  if (found.kind === 'refusal') return refusalAnswer(exchange, found);
  return { ...SUCCESS, body: { kind: 'text', type: 'text/plain', text: 'OK\n' } };
}

function loginNeeded(message = 'This needs a search account, or a handle login over HTTPS.'): ApiResponse {
  const answer = jsonAnswer(401, ResponseCode.authenticationNeeded, { message });
  return { ...answer, headers: { 'WWW-Authenticate': BASIC_CHALLENGE } };
}

function prefixOf({ name }: ApiRequest): string | undefined {
  return toBarePrefix(name.replace(/\/$/, '')) || undefined;
}

async function lookUp(exchange: ApiRequest): Promise<ApiResponse> {
  const { parameters } = exchange;
  const types = parameters.names().filter((name) => !NOT_TYPES.has(name));
  const conditions = types.flatMap((type) => parameters.all(type).map((pattern) => ({ type, pattern })));
  const limit = Math.min(parameters.integer('limit', 0, Number.MAX_SAFE_INTEGER) ?? DEFAULT_LIMIT, MAX_LIMIT);
  const page = pageOf(parameters.integer('page', 0) ?? 0, limit);
  const found = await exchange.perform({ kind: 'search', query: { prefix: prefixOf(exchange), conditions }, page });
  if (found.kind === 'refusal') return refusalAnswer(exchange, found);
  if (!parameters.boolean('retrieverecords')) {
    return { ...SUCCESS, body: { kind: 'list', json: [], items: eachRecord(found.records, ({ handle }) => handle) } };
  }
  const entry = ({ handle, values }: HandleRecord): unknown => [handle, values.map(typeAndText)];
  return { ...SUCCESS, body: { kind: 'list', json: {}, items: eachRecord(found.records, entry) } };
}

/** The add-on's clients expect 500 for a search of secret keys. */
function refusalAnswer({ login }: ApiRequest, refusal: Refusal): ApiResponse {
  if (refusal.code === ResponseCode.authenticationNeeded) return loginNeeded(login.error);
  const answer = plainAnswer(refusal, undefined);
  return refusal === SECRETS_NOT_SEARCHED ? { ...answer, status: 500 } : answer;
}

function typeAndText({ type, data }: HandleValue): object {
  return { type, value: data.toString(looksLikeText(data) ? 'utf8' : 'base64') };
}
