import { parseReference, ResponseCode } from '@hdl/core';
import { encodeSecretProof } from '@hdl/core/node';
import { HttpRefusal } from '../http-refusal.ts';
import { credentialsOf, fieldsOfParameters, type Offered } from '../login/fields.ts';
import type { Guesses } from '../login/guesses.ts';
import type { Logins } from '../login/logins.ts';
import { secretProofOf } from '../login/proofs.ts';
import type { Login } from '../login/types.ts';
import { type ApiResponse, FORBIDDEN, plainAnswer, success } from './answers.ts';
import type { ApiRequest } from './api-request.ts';
import { comesFromAnotherSite } from './cross-origin.ts';
import { namedHandle } from './handles.ts';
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

/** Tells anyone whether a MAC was made with a secret key that is stored here. */
export async function verify(exchange: ApiRequest, guesses: Guesses): Promise<ApiResponse> {
  const named = parseReference(namedHandle(exchange));
  const identity = { handle: named.handle, index: exchange.parameters.integer('index', 0) ?? named.index };
  exchange.handle = identity.handle;
  const fields = fieldsOfParameters(exchange.parameters);
  const proof = encodeSecretProof(secretProofOf(fields));
  const challenge = { nonce: fields.bytes('nonce'), digest: fields.bytes('cnonce') };
  const outcome = await guesses.ration(
    {
      address: exchange.client.sureAddress,
      targets: await exchange.context.service.identities.keysAtStake(identity, 'HS_SECKEY'),
    },
    async () => exchange.perform({ kind: 'verifyChallenge', ...identity, ...challenge, proof }),
    (result) => result.kind === 'verified' && result.valid,
  );
  if (outcome.kind !== 'verified') return plainAnswer(outcome, identity.handle);
  return success({ isValid: outcome.valid, handle: identity.handle });
}
