import type { IncomingMessage, ServerResponse } from 'node:http';
import { ResponseCode } from '@hdl/core';
import { HttpRefusal } from '../http-refusal.ts';
import type { ApiRequest } from './api-request.ts';

const METHODS = ['GET', 'POST', 'HEAD', 'PUT', 'DELETE'];
const HEADERS = ['X-Requested-With', 'Authorization', 'Origin', 'Accept', 'Content-Type', 'If-Match', 'If-None-Match'];
const ALLOWED_HEADERS = new Set(['', ...HEADERS.map((name) => name.toLowerCase())]);

/** Any page may call the API, but never with the credentials that a browser remembers. */
export function allowOrigin({ headers }: IncomingMessage, response: ServerResponse): void {
  if (headers.origin === undefined) return;
  response.setHeader('Access-Control-Allow-Origin', headers.origin);
  response.setHeader('Access-Control-Expose-Headers', 'Content-Length,WWW-Authenticate,Location,Allow,ETag');
  response.appendHeader('Vary', 'Origin');
}

/** Empty unless this is a preflight that asks only for what is allowed. */
export function preflightHeaders({ headers }: IncomingMessage): Record<string, string> {
  const asked = (headers['access-control-request-headers'] ?? '').toLowerCase().split(',');
  const allowed =
    headers.origin !== undefined &&
    METHODS.includes(headers['access-control-request-method'] ?? '') &&
    asked.every((name) => ALLOWED_HEADERS.has(name.trim()));
  if (!allowed) return {};
  return {
    'Access-Control-Allow-Methods': METHODS.join(),
    'Access-Control-Allow-Headers': HEADERS.join(),
    'Access-Control-Max-Age': '86400',
  };
}

export function comesFromAnotherSite({ headers }: IncomingMessage): boolean {
  const site = headers['sec-fetch-site'];
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  return headers.origin !== undefined && headers.origin.toLowerCase() !== `https://${headers.host?.toLowerCase()}`;
}

/** For a POST that changes something: a foreign page can send one without a preflight. */
export function refuseForgeablePost({ request, login }: ApiRequest): void {
  if (request.method !== 'POST' || !login.ambient || !comesFromAnotherSite(request)) return;
  const message = 'A page of another origin must sign in with a session to make this change.';
  throw new HttpRefusal(403, message, ResponseCode.notAuthorized);
}
