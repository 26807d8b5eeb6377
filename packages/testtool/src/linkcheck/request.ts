import { lookup } from 'node:dns';
import http from 'node:http';
import https from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { HdlError } from '@hdl/core';
import type { AddressTest } from '@hdl/core/node';

export interface LinkResponse {
  readonly status: number;
  readonly location: string | undefined;
  readonly retryAfter: string | undefined;
}

export const ADDRESS_REFUSED = 'ADDRESS_REFUSED';
const HEADERS = { 'user-agent': 'hdl-linkcheck', accept: '*/*' };

function refusal(address: string): HdlError {
  return new HdlError(ADDRESS_REFUSED, `${address} is a private or local address`);
}

/** The socket connects to the very addresses that were judged, so a name cannot change its answer in between. */
function guardedLookup(mayConnect: AddressTest): LookupFunction {
  return (host, options, done) => {
    lookup(host, { ...options, all: true }, (error, found) => {
      if (error) return done(error, '');
      const admitted = found.filter(({ address }) => mayConnect(address));
      const [first] = admitted;
      if (!first) return done(refusal(found[0]?.address ?? host), '');
      return options.all ? done(null, admitted) : done(null, first.address, first.family);
    });
  };
}

/** A GET that hangs up after the headers. Many repositories answer HEAD wrongly. */
export function requestHeaders(url: URL, mayConnect: AddressTest, timeoutMs: number): Promise<LinkResponse> {
  // Node does no look-up for an address.
  const literal = url.hostname.replace(/^\[(.*)\]$/, '$1');
  if (isIP(literal) && !mayConnect(literal)) return Promise.reject(refusal(literal));
  return new Promise((resolve, reject) => {
    const options = { agent: false, headers: HEADERS, lookup: guardedLookup(mayConnect) };
    const request = (url.protocol === 'https:' ? https : http).get(url, options, ({ statusCode = 0, headers }) => {
      // Node reads headers as Latin-1, but servers that do not escape a location send UTF-8.
      const location = headers.location && Buffer.from(headers.location, 'latin1').toString();
      resolve({ status: statusCode, location, retryAfter: headers['retry-after'] });
      request.destroy();
    });
    const timer = setTimeout(() => request.destroy(new Error(`no answer in ${timeoutMs / 1000} s`)), timeoutMs);
    request.on('error', reject).on('close', () => {
      clearTimeout(timer);
      reject(new Error('the connection closed without an answer'));
    });
  });
}
