import { decodeSite, foldCase, type HandleValue, namespaceIn, type Site, tryDecode } from '@hdl/core';
import { fingerprintOf } from '../routing/site-client.ts';

export const ROOT_HANDLE = '0.NA/0.NA';

/** The value types that describe a service: its sites, and handles that hold more of them. */
export interface ServiceTypes {
  readonly sites: readonly string[];
  readonly handles: readonly string[];
}

export const SERVICE: ServiceTypes = { sites: ['HS_SITE', 'HS_SITE.6'], handles: ['HS_SERV'] };
/** The service that holds the prefixes derived from one. */
export const PREFIX_SERVICE: ServiceTypes = {
  sites: ['HS_SITE.PREFIX', 'HS_NA_DELEGATE'],
  handles: ['HS_SERV.PREFIX'],
};

export function ofTypes(values: readonly HandleValue[], types: readonly string[]): HandleValue[] {
  return values.filter(({ type }) => types.includes(foldCase(type)));
}

export function sitesIn(values: readonly HandleValue[], types: ServiceTypes): Site[] {
  return ofTypes(values, types.sites).flatMap(({ data }) => tryDecode(decodeSite, data) ?? []);
}

export function serviceHandlesIn(values: readonly HandleValue[], types: ServiceTypes): string[] {
  return ofTypes(values, types.handles).map(({ data }) => data.toString());
}

export function distinctSites(sites: readonly Site[]): Site[] {
  return [...new Map(sites.map((site) => [fingerprintOf(site), site])).values()];
}

export const NAMESPACE_TYPE = 'HS_NAMESPACE';

/** What the owner of an inactive prefix wants visitors to know. The first record with a readable HS_NAMESPACE counts. */
export function inactiveNotice(prefix: string, ...records: (readonly HandleValue[])[]): string | undefined {
  const namespace = records.map((values) => namespaceIn(values)).find(Boolean);
  if (!namespace?.inactive) return undefined;
  const { statusMessage, contact } = namespace;
  return [`The prefix ${prefix} is inactive.`, statusMessage, contact && `Contact: ${contact}`]
    .filter(Boolean)
    .join(' ');
}
