import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { HttpListenerConfig } from '@hdl/directory';
import type { ServerContext } from '../context.ts';
import { isTunnelRequest, serveTunnel } from '../wire/tunnel.ts';
import { adminApp } from './admin-app.ts';
import type { Api } from './api/api.ts';
import { ApiRequest } from './api/api-request.ts';
import { allowOrigin } from './api/cross-origin.ts';
import { sendRefusal, TARGET_TOO_LONG } from './bad-requests.ts';
import { clientFinder } from './client-address.ts';
import { HttpRefusal } from './http-refusal.ts';
import { createProxy } from './proxy/index.ts';
import { MAX_TARGET_BYTES, splitTarget, withoutAuthority } from './target.ts';

/** Gives each request to the tunnel, the API, the admin or the proxy. */
export function dispatcher(context: ServerContext, config: HttpListenerConfig, api: Api): RequestListener {
  const { http } = context.directory;
  const clientOf = clientFinder(http);
  const noTrace = new HttpRefusal(
    (config.settings.enable_trace ?? http.enable_trace) ? 405 : 403,
    'TRACE is not served.',
  );
  const proxy = createProxy(context, config, (request, response, handle, query) =>
    api.servePublicRecord(new ApiRequest(context, config, request, response, clientOf(request)), handle, query),
  );
  const serveAdmin = adminApp(config);
  const servePage = http.enable_proxy ? proxy : redirectToApi;

  const dispatch: RequestListener = (request, response) => {
    for (const [name, value] of http.headers) response.setHeader(name, value);
    const client = clientOf(request);
    // The tunnel's path is a handle, which may be anything.
    if (isTunnelRequest(request)) return void serveTunnel(context, config, request, response, client.address);
    request.url = withoutAuthority(request.url ?? '/');
    if (request.url.length > MAX_TARGET_BYTES) {
      allowOrigin(request, response);
      return sendRefusal(response, TARGET_TOO_LONG);
    }
    if (request.method === 'TRACE')
      return sendRefusal(response.setHeader('Allow', 'GET, HEAD, POST, OPTIONS'), noTrace);
    const { path, query } = splitTarget(request.url);
    const method = request.method === 'HEAD' ? 'GET' : (request.method ?? '');
    const match = api.find(path, method);
    if (match) api.serve(new ApiRequest(context, config, request, response, client), method, match, query);
    else if (!serveAdmin(request, response, path)) servePage(request, response, client.address);
  };
  return (request, response) => {
    try {
      dispatch(request, response);
    } catch (error) {
      context.logs.errors.error('An HTTP request failed', error);
      response.destroy();
    }
  };
}

function redirectToApi(request: IncomingMessage, response: ServerResponse): void {
  if (request.method === 'GET' || request.method === 'HEAD') {
    response.writeHead(302, { Location: `/api/handles${request.url}`, 'Content-Length': 0 }).end();
  } else {
    sendRefusal(
      response.setHeader('Allow', 'GET, HEAD'),
      new HttpRefusal(405, 'Only the API is served here, under /api.'),
    );
  }
}
