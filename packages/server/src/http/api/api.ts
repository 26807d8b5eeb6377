import { andThen, MalformedError, type MaybePromise, ResponseCode } from '@hdl/core';
import { TooBusyError } from '../../limits/work-queue.ts';
import { UNKNOWN_METHOD } from '../bad-requests.ts';
import { hasBody } from '../body.ts';
import { HttpRefusal } from '../http-refusal.ts';
import { challenged, sendServerProof } from '../login/challenge.ts';
import type { Logins } from '../login/logins.ts';
import { percentDecode } from '../target.ts';
import { type ApiResponse, FORBIDDEN, jsonAnswer } from './answers.ts';
import type { ApiRequest } from './api-request.ts';
import { allowOrigin, preflightHeaders } from './cross-origin.ts';
import { readHandle } from './handles.ts';
import { print, safeCallback } from './print.ts';
import { allowedMethods, type Match, METHODS, type Method, type Route, RouteTable } from './route.ts';

const KNOWN_METHODS = new Set<string>([...METHODS, 'OPTIONS']);

/** Takes a request through routing, signing in, its route and printing. A public read does so without awaiting. */
export class Api {
  private readonly table: RouteTable;
  private readonly logins: Logins;

  constructor(routes: readonly Route[], logins: Logins) {
    this.table = new RouteTable(routes);
    this.logins = logins;
  }

  /** Undefined for a path that is neither a route's nor under /api. */
  find(path: string, method: string): Match | 'no route' | undefined {
    return this.table.find(path, method) ?? (path === '/api' || path.startsWith('/api/') ? 'no route' : undefined);
  }

  serve(exchange: ApiRequest, method: string, match: Match | 'no route', query: string): void {
    this.respond(exchange, () => this.route(exchange, method, match, query));
  }

  /** Answers as a GET of the handle without credentials. */
  servePublicRecord(exchange: ApiRequest, handle: string, query: string): void {
    exchange.name = handle;
    exchange.handle = handle;
    this.respond(exchange, () => {
      exchange.parameters.addForm(query);
      chooseFormat(exchange);
      return this.challengeIfNeeded(exchange, readHandle(exchange));
    });
  }

  private route(
    exchange: ApiRequest,
    method: string,
    match: Match | 'no route',
    query: string,
  ): MaybePromise<ApiResponse> {
    if (!KNOWN_METHODS.has(method)) throw UNKNOWN_METHOD;
    if (match === 'no route')
      throw new HttpRefusal(404, 'The API has no such route. They are listed at /api/openapi.json.');
    const { route } = match;
    if (method === 'OPTIONS') {
      const headers = { Allow: allowedMethods(route), ...preflightHeaders(exchange.request) };
      return { status: 200, responseCode: ResponseCode.success, headers };
    }
    if (route.tlsOnly && !exchange.secure) return FORBIDDEN;
    readTarget(exchange, match, query);
    const handler = route.methods[method as Method];
    if (!handler) {
      exchange.response.setHeader('Allow', allowedMethods(route));
      throw new HttpRefusal(405, `This route does not take ${method}.`);
    }
    if (route.ownLogin) return handler(exchange);
    const bodyHoldsParameters = method === 'POST' && !route.ownBody && hasBody(exchange.request);
    return andThen(bodyHoldsParameters ? exchange.readBodyParameters() : undefined, () => {
      chooseFormat(exchange);
      return andThen(this.logins.identify(exchange), (login) => {
        exchange.login = login;
        sendServerProof(exchange);
        return login.failed
          ? challenged(exchange, this.logins.sessions)
          : this.challengeIfNeeded(exchange, handler(exchange));
      });
    });
  }

  private challengeIfNeeded(exchange: ApiRequest, answer: MaybePromise<ApiResponse>): MaybePromise<ApiResponse> {
    return andThen(answer, (given) => (given.status === 401 ? challenged(exchange, this.logins.sessions) : given));
  }

  private respond(exchange: ApiRequest, work: () => MaybePromise<ApiResponse>): void {
    allowOrigin(exchange.request, exchange.response);
    const fail = (error: unknown): void => finish(exchange, failure(exchange, error));
    try {
      const done = andThen(work(), (answer) => finish(exchange, answer));
      if (done instanceof Promise) done.catch(fail);
    } catch (error) {
      fail(error);
    }
  }
}

function readTarget(exchange: ApiRequest, { rest, namesHandle }: Match, query: string): void {
  exchange.name = percentDecode(rest);
  if (!exchange.name.isWellFormed()) throw new HttpRefusal(400, 'The path is not UTF-8.', ResponseCode.invalidHandle);
  if (namesHandle && rest !== '') exchange.handle = exchange.name;
  exchange.parameters.addForm(query);
}

function chooseFormat(exchange: ApiRequest): void {
  const callback = exchange.parameters.text('callback');
  exchange.callback = callback ? safeCallback(callback) : undefined;
  exchange.pretty = exchange.parameters.boolean('pretty');
  exchange.lines = exchange.parameters.boolean('lines');
}

function failure({ context, handle }: ApiRequest, error: unknown): ApiResponse {
  let refusal = error;
  if (error instanceof MalformedError) refusal = new HttpRefusal(400, error.message);
  if (error instanceof TooBusyError) refusal = new HttpRefusal(503, error.message, ResponseCode.tooBusy);
  if (refusal instanceof HttpRefusal) {
    const answer = jsonAnswer(refusal.status, refusal.responseCode, { message: refusal.message, handle });
    return refusal.responseCode === ResponseCode.tooBusy ? { ...answer, headers: { 'Retry-After': '2' } } : answer;
  }
  context.logs.errors.error('An HTTP request failed', error);
  return jsonAnswer(500, ResponseCode.serverError, {
    message: "The request failed. See the server's error log.",
    handle,
  });
}

function finish(exchange: ApiRequest, answer: ApiResponse): void {
  const { context, response, login } = exchange;
  if (response.headersSent) return void response.destroy();
  print(exchange, answer);
  context.stats.record(exchange.listener, {
    address: exchange.client.address,
    kind: 'HTTP:HDLApi',
    opCode: exchange.opCode,
    responseCode: answer.responseCode,
    startedAt: exchange.startedAt,
    identity: login.caller.kind === 'proven' ? login.caller.identity : undefined,
    handle: exchange.handle,
  });
}
