import type { Logins } from '../login/logins.ts';
import { deleteHandle, readHandle, writeHandle } from './handles.ts';
import { changeHoming, listHandles, listPrefixes } from './prefixes.ts';
import type { Handler, Route } from './route.ts';
import { sessionRoutes } from './sessions.ts';
import { readSite } from './site.ts';
import { verify } from './verifications.ts';

/** A POST may stand in for a GET whose parameters are too long for a URL. */
function reading(handler: Handler): Route['methods'] {
  return { GET: handler, POST: handler };
}

export function apiRoutes(logins: Logins): Route[] {
  const homing = { POST: changeHoming, DELETE: changeHoming };
  return [
    { path: '/api/handles/{handle}', methods: { ...reading(readHandle), PUT: writeHandle, DELETE: deleteHandle } },
    { path: '/api/handles', methods: reading(listHandles) },
    { path: '/api/prefixes', methods: { GET: listPrefixes, ...homing } },
    { path: '/api/prefixes/{prefix}', methods: homing },
    { path: '/api/site', methods: reading(readSite) },
    { path: '/api/verifications/{identity}', methods: reading((exchange) => verify(exchange, logins.guesses)) },
    ...sessionRoutes(logins),
  ];
}
