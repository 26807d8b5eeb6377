// The routes of EUDAT's reverse look-up add-on, which pyhandle calls.
import {
  type HandleRecord,
  type HandleValue,
  looksLikeText,
  type Refusal,
  ResponseCode,
  toBarePrefix,
} from '@hdl/core';
import { SECRETS_NOT_SEARCHED, type Search } from '../../service/search.ts';
import { BASIC_CHALLENGE } from '../login/challenge.ts';
import { credentialsOf } from '../login/fields.ts';
import type { Logins } from '../login/logins.ts';
import type { SearchAccounts } from '../login/search-accounts.ts';
import { type ApiResponse, jsonAnswer, plainAnswer } from './answers.ts';
import type { ApiRequest } from './api-request.ts';
import { pageOf } from './paging.ts';
import type { Handler, Route } from './route.ts';
import { eachRecord } from './search.ts';

const DEFAULT_LIMIT = 1000;
const MAX_LIMIT = 100_000;
const NOT_TYPES = new Set(['limit', 'page', 'enforcesql', 'retrieverecords']);
const SUCCESS = { status: 200, responseCode: ResponseCode.success };

export function reverseLookupRoutes(search: Search, logins: Logins, accounts: SearchAccounts): Route[] {
  /** Gives the answer for a caller who may not search. */
  async function turnAway(exchange: ApiRequest): Promise<ApiResponse | undefined> {
    const { basic } = credentialsOf(exchange.request);
    // Every identity has a slash in it.
    if (basic && !basic.user.includes('/')) {
      const guesser = { address: exchange.client.sureAddress, account: basic.user };
      const admitted = await logins.guesses.ration(guesser, () => accounts.admits(basic.user, basic.password), Boolean);
      return admitted ? undefined : loginNeeded('The name or the password is wrong.');
    }
    exchange.login = await logins.identify(exchange);
    const refusal = exchange.login.failed ? undefined : await search.checkCaller(exchange.caller, prefixOf(exchange));
    if (exchange.login.failed || refusal?.code === ResponseCode.authenticationNeeded) {
      return loginNeeded(exchange.login.error ?? 'This needs a search account, or a handle login over HTTPS.');
    }
    return refusal && plainAnswer(refusal, undefined);
  }
  const route = (path: string, serve: Handler): Route => ({
    path,
    ownLogin: true,
    methods: { GET: async (exchange) => (await turnAway(exchange)) ?? serve(exchange) },
  });
  return [
    route('/hrls/ping', () => ({ ...SUCCESS, body: { kind: 'text', type: 'text/plain', text: 'OK\n' } })),
    route('/hrls/handles', (exchange) => lookUp(exchange, search)),
    route('/hrls/handles/{prefix}', (exchange) => lookUp(exchange, search)),
  ];
}

function loginNeeded(message: string): ApiResponse {
  const answer = jsonAnswer(401, ResponseCode.authenticationNeeded, { message });
  return { ...answer, headers: { 'WWW-Authenticate': BASIC_CHALLENGE } };
}

function prefixOf({ name }: ApiRequest): string | undefined {
  return toBarePrefix(name.replace(/\/$/, '')) || undefined;
}

function lookUp(exchange: ApiRequest, search: Search): ApiResponse {
  const { parameters } = exchange;
  const types = parameters.names().filter((name) => !NOT_TYPES.has(name));
  const conditions = types.flatMap((type) => parameters.all(type).map((pattern) => ({ type, pattern })));
  const limit = Math.min(parameters.integer('limit', 0, Number.MAX_SAFE_INTEGER) ?? DEFAULT_LIMIT, MAX_LIMIT);
  const found = search.find(
    { prefix: prefixOf(exchange), conditions },
    pageOf(parameters.integer('page', 0) ?? 0, limit),
  );
  if (found.kind === 'refusal') return refusalAnswer(found);
  if (!parameters.boolean('retrieverecords')) {
    return { ...SUCCESS, body: { kind: 'list', json: [], items: eachRecord(found.records, ({ handle }) => handle) } };
  }
  const entry = ({ handle, values }: HandleRecord): unknown => [handle, values.map(typeAndText)];
  return { ...SUCCESS, body: { kind: 'list', json: {}, items: eachRecord(found.records, entry) } };
}

/** The add-on's clients expect 500 for a search of secret keys. */
function refusalAnswer(refusal: Refusal): ApiResponse {
  const answer = plainAnswer(refusal, undefined);
  return refusal === SECRETS_NOT_SEARCHED ? { ...answer, status: 500 } : answer;
}

function typeAndText({ type, data }: HandleValue): object {
  return { type, value: data.toString(looksLikeText(data) ? 'utf8' : 'base64') };
}
