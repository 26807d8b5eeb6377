import { validateHeaderName, validateHeaderValue } from 'node:http';
import { formatReference, ResponseCode } from '@hdl/core';
import type { ExtensionReply, ExtensionRequest, ExtensionRoute } from '../../extensions/types.ts';
import type { ApiResponse, Body } from './answers.ts';
import type { ApiRequest } from './api-request.ts';
import { refuseForgeablePost } from './cross-origin.ts';
import type { Route } from './route.ts';

export function extensionRoutes(added: readonly ExtensionRoute[]): Route[] {
  // The longer of two open paths must be tried first.
  const paths = [...new Set(added.map(({ path }) => path))].sort((a, b) => b.length - a.length);
  return paths.map((path) => {
    const methods = added
      .filter((route) => route.path === path)
      .map((route) => [route.method, (exchange: ApiRequest) => serve(route, exchange)]);
    return { path, ownBody: true, methods: Object.fromEntries(methods) };
  });
}

async function serve({ handler }: ExtensionRoute, exchange: ApiRequest): Promise<ApiResponse> {
  refuseForgeablePost(exchange);
  const reply = (await handler(requestOf(exchange))) ?? {};
  const body = bodyOf(reply);
  const { status = body ? 200 : 204, headers } = reply;
  for (const [name, value] of Object.entries(headers ?? {})) {
    validateHeaderName(name);
    validateHeaderValue(name, value);
  }
  return { status, headers, body, responseCode: status < 400 ? ResponseCode.success : ResponseCode.protocolError };
}

function requestOf(exchange: ApiRequest): ExtensionRequest {
  const { name, parameters, request, caller } = exchange;
  const pairs = parameters.names().flatMap((key) => parameters.all(key).map((value): [string, string] => [key, value]));
  return {
    rest: name,
    query: new URLSearchParams(pairs),
    headers: request.headers,
    identity: caller.kind === 'proven' ? formatReference(caller.identity) : undefined,
    isServerAdmin: async () => !(await exchange.checkAdmin('server')),
    bytes: () => exchange.readBytes(),
    json: () => exchange.readJson(),
  };
}

function bodyOf({ json, body, type = 'text/plain;charset=utf-8' }: ExtensionReply): Body | undefined {
  if (json !== undefined) return { kind: 'json', json };
  return body === undefined ? undefined : { kind: 'text', type, text: body };
}
