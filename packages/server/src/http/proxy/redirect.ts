import { type HandleValue, hasType, looksLikeText, nowInSeconds, ResponseCode } from '@hdl/core';
import { appendToLocation, pathOfHandle } from './encoding.ts';
import { anchor, HTML } from './pages/html.ts';
import type { Headers, ProxyResponse } from './send.ts';
import type { LinkRequest } from './types.ts';

const MAX_LIFETIME_SECONDS = 2 * 86400;

/** Formatting a date is slow, and most redirects within a second carry the same one. */
let lastExpiry = { time: 0, text: new Date(0).toUTCString() };

function expiryOf(values: readonly HandleValue[]): string {
  const now = nowInSeconds();
  let time = now + MAX_LIFETIME_SECONDS;
  for (const { ttlType, ttl } of values) time = Math.min(time, ttlType === 0 ? now + ttl : ttl);
  if (time !== lastExpiry.time) lastExpiry = { time, text: new Date(time * 1000).toUTCString() };
  return lastExpiry.text;
}

export interface UrlValues {
  readonly plain: readonly HandleValue[];
  readonly subtypes: readonly HandleValue[];
}

/** In the record's order, less those that are empty or binary. */
export function urlValuesOf(values: readonly HandleValue[]): UrlValues {
  const plain: HandleValue[] = [];
  const subtypes: HandleValue[] = [];
  const hasRealUrl = values.some((value) => hasType(value, 'URL'));
  for (const value of hasRealUrl ? values : []) {
    const family = value.type[0] === '0' ? '0.TYPE/URL' : 'URL';
    if (!hasType(value, family) || !looksLikeText(value.data) || !value.data.some((byte) => byte > 32)) continue;
    (value.type.length === family.length ? plain : subtypes).push(value);
  }
  return { plain, subtypes };
}

export interface Target {
  readonly url: string;
  readonly status: number;
  /** The values that led here. The shortest TTL among them limits caching. */
  readonly basis: readonly HandleValue[];
}

export function redirect(link: LinkRequest, handle: string, { url, status, basis }: Target): ProxyResponse {
  const { options, request } = link;
  const location = appendToLocation(url, options.urlAppend);
  if (location === undefined) {
    const explanation = 'The urlappend parameter may lengthen the address of a handle, but not change its host.';
    const problem = { status: 400, code: ResponseCode.protocolError, error: 'Bad Request', explanation, handle };
    return link.proxy.pages.problem(request, problem);
  }
  const understood = status > 302 && request.httpVersion === '1.0' ? 302 : status;
  const headers: Headers = {
    Location: location,
    Expires: expiryOf(basis),
    'Content-Type': HTML,
    'Content-Security-Policy': "default-src 'none'",
  };
  const body = `<!doctype html><html lang="en"><title>Redirect</title>${anchor(location, location)}`;
  return { status: options.headersOnly ? 200 : understood, headers, body };
}

/** The address is relative, so that it holds behind any front end and no Host header is trusted. */
export function redirectToAlias(
  { rawQuery, options }: LinkRequest,
  handle: string,
  aliases: readonly HandleValue[],
): ProxyResponse {
  const headers = { Location: pathOfHandle(handle) + (rawQuery && `?${rawQuery}`), Expires: expiryOf(aliases) };
  return { status: options.headersOnly ? 200 : 301, headers, body: '' };
}
