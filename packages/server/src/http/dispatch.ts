import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { ListenerConfig } from '@hdl/directory';
import { isTunnelRequest, serveTunnel } from '../wire/tunnel.ts';
import { adminApp } from './admin-app.ts';
import type { Api } from './api/api.ts';
import { ApiRequest, type Port } from './api/api-request.ts';
import { allowOrigin } from './api/cross-origin.ts';
import { sendRefusal, TARGET_TOO_LONG } from './bad-requests.ts';
import { HttpRefusal } from './http-refusal.ts';
import { createProxy } from './proxy/index.ts';
import { MAX_TARGET_BYTES, splitTarget, withoutAuthority } from './target.ts';

/** Gives each request to the tunnel, the API, the admin or the proxy. */
export function dispatcher(port: Port, config: ListenerConfig, api: Api): RequestListener {
  const { context, shared, settings } = port;
  const noTrace = new HttpRefusal(settings.traceForbidden ? 403 : 405, 'TRACE is not served.');
  const proxy = createProxy(context, config, (request, response, handle, query) =>
    api.servePublicRecord(new ApiRequest(port, request, response, shared.clientOf(request)), handle, query),
  );
  const serveAdmin = adminApp(config);
  const servePage = shared.proxyEnabled ? proxy : redirectToApi;

  const dispatch: RequestListener = (request, response) => {
    for (const [name, value] of shared.headers) response.setHeader(name, value);
    const client = shared.clientOf(request);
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
    if (match) api.serve(new ApiRequest(port, request, response, client), method, match, query);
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
