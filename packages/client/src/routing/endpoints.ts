import { isIP } from 'node:net';
import { Protocol, type ProtocolName, type Site, type SiteServer, siteAttribute } from '@hdl/core';
import { serverPosition } from '@hdl/core/node';
import type { Endpoint } from '../transport/endpoint.ts';

/** What a request needs of a site. */
export interface Needs {
  readonly handle: string;
  readonly service: 'query' | 'admin' | 'any';
  readonly protocols: readonly ProtocolName[];
  readonly position?: number | undefined;
}

export function positionIn(site: Site, { handle, position }: Pick<Needs, 'handle' | 'position'>): number {
  return position ?? serverPosition(handle, site.hashOption, site.servers.length);
}

/** The ways to the one server of the site that holds the handle. `substitutes` is the content of `local_addresses`. */
export function endpointsOf(site: Site, needs: Needs, substitutes?: ReadonlyMap<string, string>): Endpoint[] {
  const position = positionIn(site, needs);
  const server = site.servers[position];
  if (!server) return [];
  const domain = siteAttribute(site, `domain.${position}`) ?? siteAttribute(site, 'domain');
  const path = siteAttribute(site, `path.${position}`) ?? siteAttribute(site, 'path');
  const addresses = addressesOf(site, server, domain).map((address) => substitutes?.get(address) ?? address);
  return needs.protocols.flatMap((protocol) => {
    const port = portFor(server, protocol, needs.service);
    return port ? addresses.map((address) => ({ protocol, address, port, site, server, domain, path })) : [];
  });
}

function addressesOf(site: Site, server: SiteServer, domain: string | undefined): string[] {
  const main = server.address === '0.0.0.0' && domain ? domain : server.address;
  const forOnlyServer = site.servers.length === 1 ? siteAttribute(site, 'alt_addr') : undefined;
  const second = (siteAttribute(site, `alt_addr.${server.serverId}`) ?? forOnlyServer)?.trim();
  return second && isIP(second) && second !== main ? [main, second] : [main];
}

function portFor(server: SiteServer, protocol: ProtocolName, service: Needs['service']): number | undefined {
  return server.interfaces.find((offer) => {
    const serves = service === 'any' ? offer.query || offer.admin : offer[service];
    return serves && offer.protocol === Protocol[protocol] && offer.port <= 0xffff;
  })?.port;
}

/** Keeps the sites whose `site_filter_keywords` share a word with ours, unless that leaves none. */
export function filterByKeywords(sites: readonly Site[], keywords: readonly string[]): readonly Site[] {
  const wordsOf = (site: Site): string[] => siteAttribute(site, 'site_filter_keywords')?.split(/\s+/) ?? [];
  const matching = sites.filter((site) => wordsOf(site).some((word) => keywords.includes(word)));
  return matching.length > 0 ? matching : sites;
}
