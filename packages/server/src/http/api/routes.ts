import { ResponseCode } from '@hdl/core';
import type { ServerContext } from '../../context.ts';
import type { Logins } from '../login/logins.ts';
import { SearchAccounts } from '../login/search-accounts.ts';
import { monitoringRoutes } from '../monitoring/routes.ts';
import type { ApiResponse } from './answers.ts';
import { deleteHandle, readHandle, writeHandle } from './handles.ts';
import { erase, restore, showHistory, undo } from './history.ts';
import { changeHoming, listHandles, listPrefixes } from './prefixes.ts';
import { reverseLookupRoutes } from './reverse-lookup.ts';
import type { Handler, Route } from './route.ts';
import { searchHandles } from './search.ts';
import { sessionRoutes, verify } from './sessions.ts';
import { readSite, vouchForCertificate } from './site.ts';

/** A POST may stand in for a GET whose parameters are too long for a URL. */
function reading(handler: Handler): Route['methods'] {
  return { GET: handler, POST: handler };
}

async function describeApi(): Promise<ApiResponse> {
  const { OPENAPI_DOCUMENT } = await import('../openapi/document.ts');
  return { status: 200, responseCode: ResponseCode.success, body: { kind: 'json', json: OPENAPI_DOCUMENT } };
}

export async function builtInRoutes(context: ServerContext, logins: Logins): Promise<Route[]> {
  const accounts = new SearchAccounts(context.directory.path, (message) => context.logs.errors.warn(message));
  const homing = { POST: changeHoming, DELETE: changeHoming };
  return [
    { path: '/api/handles/{handle}', methods: { ...reading(readHandle), PUT: writeHandle, DELETE: deleteHandle } },
    { path: '/api/handles', methods: reading(listHandles) },
    { path: '/api/prefixes', methods: { GET: listPrefixes, ...homing } },
    { path: '/api/prefixes/{prefix}', methods: homing },
    { path: '/api/site', methods: reading(readSite) },
    { path: '/api/certificate', methods: { GET: vouchForCertificate } },
    { path: '/api/verifications/{identity}', methods: reading((exchange) => verify(exchange, logins.guesses)) },
    { path: '/api/search', methods: reading(searchHandles) },
    { path: '/api/history/{handle}', methods: { GET: showHistory, POST: restore, DELETE: erase } },
    { path: '/api/undo', methods: { POST: undo } },
    { path: '/api/openapi.json', methods: { GET: describeApi } },
    ...sessionRoutes(logins),
    ...reverseLookupRoutes(logins, accounts),
    ...(await monitoringRoutes(context)),
  ];
}
