// Which sites a server pulls from.

import { decodeSite, foldCase, type HandleValue, HdlError, type Site, type SiteServer, tryDecode } from '@hdl/core';
import { readSourceFile, type SourceRule } from '@hdl/directory';
import { UNNAMED_SITE } from '../streams/positions.ts';

export interface NamedSite {
  /** `INDEX:HANDLE` of its HS_SITE value, or `sources`. The names of its queues end in this. */
  readonly name: string;
  readonly site: Site;
}

export interface Sources {
  readonly sites: readonly NamedSite[];
  /** What the others call the puller's site, if it is in the same handle. */
  readonly ownName: string | undefined;
}

/** Gives the public values of a handle, or throws. */
export type LookUp = (handle: string) => Promise<readonly HandleValue[]>;

export async function findSources(rule: SourceRule, self: SiteServer, lookUp: LookUp): Promise<Sources> {
  if (rule.kind === 'file') {
    const site = readSourceFile(rule.folder);
    if (site) return { sites: [{ name: UNNAMED_SITE, site }], ownName: undefined };
    throw new HdlError('NO_SOURCE', `${rule.folder} has no txnsrcsv.bin or txnsrcsv.json.`);
  }
  const listed = sitesIn(await lookUp(rule.handle), rule.handle);
  const isOwn = ({ site }: NamedSite): boolean => site.servers.some((server) => isSameServer(server, self));
  const isChosen = ({ name, site }: NamedSite): boolean =>
    rule.kind === 'value' ? name === `${rule.index}:${rule.handle}` : site.primary;
  if (!listed.some(isChosen)) {
    const wanted = rule.kind === 'value' ? `at index ${rule.index}` : 'of a primary site';
    throw new HdlError('NO_SOURCE', `${rule.handle} has no HS_SITE value ${wanted}.`);
  }
  return { sites: listed.filter((site) => isChosen(site) && !isOwn(site)), ownName: listed.find(isOwn)?.name };
}

export function sitesIn(values: readonly HandleValue[], handle: string): NamedSite[] {
  return values.flatMap(({ index, type, data }) => {
    const site = ['HS_SITE', 'HS_SITE.6'].includes(foldCase(type)) && tryDecode(decodeSite, data);
    return site ? [{ name: `${index}:${handle}`, site }] : [];
  });
}

export function isSameServer(a: SiteServer, b: SiteServer): boolean {
  // Servers that are found by name all have the same address, and are told apart by their keys.
  const samePlace = a.address === b.address && (a.address !== '0.0.0.0' || a.publicKey.equals(b.publicKey));
  return samePlace && a.interfaces.some(({ port }) => b.interfaces.some((other) => other.port === port));
}
