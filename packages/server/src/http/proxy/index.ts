import type { IncomingMessage, ServerResponse } from 'node:http';
import { HdlError, MalformedError, type MaybePromise, OpCode, ResponseCode, withoutLeadIn } from '@hdl/core';
import type { HttpListenerConfig } from '@hdl/directory';
import type { ServerContext } from '../../context.ts';
import { Budget } from '../../limits/budget.ts';
import { createComplainer } from '../../logs/flood-guard.ts';
import { mediaType, readBody } from '../body.ts';
import { HttpRefusal } from '../http-refusal.ts';
import { splitTarget } from '../target.ts';
import { NO_SUCH_FILE, readFixedFiles } from './fixed-files.ts';
import { createCountryFinder } from './locations/country.ts';
import { readCustomPages } from './pages/custom.ts';
import { Pages } from './pages/index.ts';
import { badRequest, problemFor } from './problems.ts';
import { linkParameters, NO_OPTIONS, nameInPath, type Options, readOptions } from './query.ts';
import { resolveHandle } from './resolve.ts';
import { type ProxyResponse, send } from './send.ts';
import type { LinkRequest, ProxyParts } from './types.ts';

type ProxyHandler = (request: IncomingMessage, response: ServerResponse, clientAddress: string) => void;

/** Answers, and logs, as an anonymous `GET /api/handles/HANDLE?QUERY`. */
type ProxyApi = (request: IncomingMessage, response: ServerResponse, handle: string, rawQuery: string) => void;

interface ProxyRequest {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly clientAddress: string;
  readonly path: string;
  readonly rawQuery: string;
}

const ALLOWED_METHODS = 'GET, HEAD, POST, OPTIONS';
const MAX_FORM_BYTES = 16 << 10;

function answerOtherMethod({ method, headers: asked }: IncomingMessage): ProxyResponse {
  const headers = { Allow: ALLOWED_METHODS };
  if (method !== 'OPTIONS') return { status: method === 'PUT' || method === 'DELETE' ? 405 : 501, headers, body: '' };
  const preflight = {
    'Access-Control-Allow-Methods': ALLOWED_METHODS,
    'Access-Control-Allow-Headers': asked['access-control-request-headers'] ?? '',
  };
  return { status: 200, headers: { ...headers, ...(asked.origin && preflight) }, body: '' };
}

class BrowserProxy {
  private readonly parts: ProxyParts;
  private readonly fixedFiles: Map<string, () => ProxyResponse>;
  private readonly listener: HttpListenerConfig;
  private readonly api: ProxyApi;

  constructor(context: ServerContext, listener: HttpListenerConfig, api: ProxyApi) {
    const { path, http } = context.directory;
    const complain = createComplainer(context.logs.errors);
    const pages = new Pages(readCustomPages(listener.settings, path, complain), http.contact ?? '');
    this.parts = {
      context,
      complain,
      pages,
      countries: createCountryFinder(http, complain),
    };
    this.fixedFiles = readFixedFiles(http, path, complain).set('/help.html', () => pages.help);
    this.listener = listener;
    this.api = api;
  }

  serve(request: IncomingMessage, response: ServerResponse, clientAddress: string): void {
    const { path, query } = splitTarget(request.url ?? '/');
    const exchange = { request, response, clientAddress, path, rawQuery: query };
    try {
      this.route(exchange)?.catch((error) => this.fail(exchange, error));
    } catch (error) {
      this.fail(exchange, error);
    }
  }

  private route(exchange: ProxyRequest): Promise<void> | undefined {
    const { request, response, path, rawQuery } = exchange;
    if (request.method === 'POST') return this.serveForm(exchange);
    const isRead = request.method === 'GET' || request.method === 'HEAD';
    const fixed = isRead ? this.fixedFile(path) : answerOtherMethod(request);
    if (!fixed)
      return this.serveName(exchange, nameInPath(path), rawQuery ? readOptions(linkParameters(rawQuery)) : NO_OPTIONS);
    send(request, response, fixed);
    return undefined;
  }

  private fixedFile(path: string): ProxyResponse | undefined {
    return this.fixedFiles.get(path)?.() ?? (path.startsWith('/static/') ? NO_SUCH_FILE : undefined);
  }

  private async serveForm(exchange: ProxyRequest): Promise<void> {
    const { request, path, rawQuery } = exchange;
    const body = await readBody(request, MAX_FORM_BYTES);
    const form = mediaType(request) === 'application/x-www-form-urlencoded' ? body.toString() : '';
    const parameters = new URLSearchParams(`${Buffer.from(rawQuery, 'latin1')}&${form}`);
    await this.serveName(exchange, parameters.get('hdl') ?? nameInPath(path), readOptions(parameters));
  }

  private serveName(exchange: ProxyRequest, name: string, options: Options): Promise<void> | undefined {
    const { request, response, clientAddress, rawQuery } = exchange;
    const handle = withoutLeadIn(name);
    if (handle === '') send(request, response, this.parts.pages.query(request));
    else if (options.action === 'api') this.api(request, response, handle, rawQuery);
    else {
      const startedAt = Date.now();
      const answer = this.resolve(
        { proxy: this.parts, request, clientAddress, rawQuery, options, budget: new Budget() },
        handle,
      );
      if (answer instanceof Promise) return answer.then((ready) => this.finish(exchange, ready, handle, startedAt));
      this.finish(exchange, answer, handle, startedAt);
    }
    return undefined;
  }

  private resolve(link: LinkRequest, handle: string): MaybePromise<ProxyResponse> {
    const failure = (error: unknown): ProxyResponse => {
      if (error instanceof HdlError) this.parts.complain(`Cannot resolve ${handle}: ${error.message}`);
      else this.parts.context.logs.errors.error(`The proxy failed on ${handle.slice(0, 200)}`, error);
      return this.parts.pages.problem(link.request, { ...problemFor(ResponseCode.serverError), handle });
    };
    try {
      const answer = resolveHandle(link, handle);
      return answer instanceof Promise ? answer.catch(failure) : answer;
    } catch (error) {
      return failure(error);
    }
  }

  private finish(
    { request, response, clientAddress }: ProxyRequest,
    answer: ProxyResponse,
    handle: string,
    startedAt: number,
  ): void {
    send(request, response, answer);
    this.parts.context.stats.record(this.listener, {
      address: clientAddress,
      kind: 'HTTP:HDLProxy',
      opCode: OpCode.resolve,
      responseCode: answer.code ?? ResponseCode.success,
      startedAt,
      identity: undefined,
      handle,
    });
  }

  private fail({ request, response }: ProxyRequest, error: unknown): void {
    if (error instanceof HttpRefusal || error instanceof MalformedError) {
      // What is left of a refused body is not worth reading.
      if (error instanceof HttpRefusal) response.setHeader('Connection', 'close');
      const status = error instanceof HttpRefusal ? error.status : 400;
      send(request, response, this.parts.pages.problem(request, badRequest(status, error.message)));
    } else {
      this.parts.context.logs.errors.error('The proxy could not answer a request', error);
      response.destroy();
    }
  }
}

/** Serves every path that is not the API's. It reads its settings at once, and its handler never throws. */
export function createProxy(context: ServerContext, listener: HttpListenerConfig, api: ProxyApi): ProxyHandler {
  const proxy = new BrowserProxy(context, listener, api);
  return (request, response, clientAddress) => proxy.serve(request, response, clientAddress);
}
