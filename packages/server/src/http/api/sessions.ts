import { ResponseCode } from '@hdl/core';
import { HttpRefusal } from '../http-refusal.ts';
import { credentialsOf, fieldsOfParameters, type Offered } from '../login/fields.ts';
import type { Logins } from '../login/logins.ts';
import type { Login } from '../login/types.ts';
import { type ApiResponse, FORBIDDEN } from './answers.ts';
import type { ApiRequest } from './api-request.ts';
import { comesFromAnotherSite } from './cross-origin.ts';
import type { Handler, Route } from './route.ts';

export function sessionRoutes(logins: Logins): Route[] {
  const route = (path: string, methods: Route['methods']): Route => ({
    path,
    methods,
    ownLogin: true,
    ownBody: true,
    tlsOnly: true,
  });
  const withOffer =
    (serve: (exchange: ApiRequest, offered: Offered, logins: Logins) => Promise<ApiResponse>): Handler =>
    async (exchange) =>
      serve(exchange, await offeredAnywhere(exchange), logins);
  const [show, forbid] = [withOffer(showSession), (): ApiResponse => FORBIDDEN];
  return [
    route('/api/sessions', { POST: withOffer(openSession) }),
    route('/api/sessions/this', { GET: show, POST: show, PUT: show, DELETE: withOffer(endSession) }),
    { ...route('/api/sessions/{other}', { GET: forbid, POST: forbid, PUT: forbid, DELETE: forbid }), unlisted: true },
  ];
}

/** On these routes the fields of the header may also come as parameters or in the body. */
async function offeredAnywhere(exchange: ApiRequest): Promise<Offered> {
  await exchange.readBodyParameters();
  const offered = credentialsOf(exchange.request);
  return { ...offered, fields: offered.fields.over(fieldsOfParameters(exchange.parameters)) };
}

async function openSession(exchange: ApiRequest, offered: Offered, logins: Logins): Promise<ApiResponse> {
  if (offered.fields.has('sessionId')) throw new HttpRefusal(400, 'A new session cannot be given a "sessionId".');
  const login = await logins.signIn(exchange, offered, logins.sessions.open(exchange.client.sureAddress));
  logins.bind(login);
  return { ...describe(exchange, 201, login), headers: { Location: '/api/sessions/this' } };
}

async function showSession(exchange: ApiRequest, offered: Offered, logins: Logins): Promise<ApiResponse> {
  const session = await logins.sessionNamed(offered);
  if (!session && offered.fields.has('sessionId')) return FORBIDDEN;
  const login = await logins.signIn(exchange, offered, session);
  if (!login.ambient || !mayBeForged(exchange)) logins.bind(login);
  return describe(exchange, login.failed ? 401 : 200, login);
}

/** A foreign page could have a browser's remembered login sign in to a session of the page's own. */
function mayBeForged({ request, hasJsonBody }: ApiRequest): boolean {
  if (hasJsonBody || request.method === 'PUT' || credentialsOf(request).fields.has('sessionId')) return false;
  return request.method !== 'POST' || comesFromAnotherSite(request);
}

async function endSession(_: ApiRequest, offered: Offered, logins: Logins): Promise<ApiResponse> {
  const session = await logins.sessionNamed(offered);
  if (!session) return FORBIDDEN;
  logins.sessions.end(session);
  return { status: 204, responseCode: ResponseCode.success };
}

function describe(exchange: ApiRequest, status: number, login: Login): ApiResponse {
  exchange.login = login;
  const { session, id, error, serverProof } = login;
  const state = id === undefined ? !session && { authenticated: false } : { authenticated: true, id };
  const json = { sessionId: session?.id, nonce: session?.nonce.toString('base64'), ...state, ...serverProof, error };
  const responseCode = login.failed ? ResponseCode.authenticationFailed : ResponseCode.success;
  return { status, responseCode, body: { kind: 'json', json } };
}
