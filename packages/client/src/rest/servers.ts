import { HdlError, type Site } from '@hdl/core';
import type { Credentials } from '@hdl/core/node';
import { endpointsOf, positionIn } from '../routing/endpoints.ts';
import { RestClient } from './rest-client.ts';

/** The servers of one site. No connection is made until one is called. */
export interface RestServers {
  readonly all: readonly RestClient[];
  holderOf(handle: string): RestClient;
  close(): Promise<void>;
}

/** Takes a primary site if there is one, since a mirror does not know who made a change. */
export function restServers(sites: readonly Site[], credentials: Credentials): RestServers {
  for (const site of sites.toSorted((a, b) => Number(b.primary) - Number(a.primary))) {
    // The port of an HTTP interface speaks HTTPS too.
    const needs = { handle: '', service: 'any', protocols: ['HTTPS', 'HTTP'] } as const;
    const endpoints = site.servers.flatMap((_, position) => endpointsOf(site, { ...needs, position })[0] ?? []);
    if (endpoints.length === 0 || endpoints.length < site.servers.length) continue;
    const all = endpoints.map((endpoint) => new RestClient(endpoint, credentials));
    return {
      all,
      holderOf: (handle) => all[positionIn(site, { handle })] as RestClient,
      close: async () => void (await Promise.all(all.map((client) => client.close()))),
    };
  }
  throw new HdlError('NO_HTTP_INTERFACE', 'This command needs the REST API, but the site has no HTTP interface.', {
    remedy: 'Add hdl_http to "interfaces" in its config.dct, and the port to its siteinfo.json.',
  });
}
