import { type HandleValue, handleFiller, type Location, locationsIn, type Namespace, urlOf } from '@hdl/core';
import { writeXml, type XmlElement } from '@hdl/core/xml';
import { redirect, type UrlValues } from '../redirect.ts';
import type { Headers, ProxyResponse } from '../send.ts';
import type { LinkRequest } from '../types.ts';
import { legacyLocation, legacyLocations, MAX_CANDIDATES } from './candidates.ts';
import { type Client, chooseLocation } from './choose.ts';
import { gatherLocationValues, isOn, kindOf, type LocationValue, setting } from './documents.ts';
import { headersFrom } from './headers.ts';
import { attributeFilter, impliedByAccept, languageFilters } from './negotiation.ts';

interface Subject {
  readonly handle: string;
  readonly values: readonly HandleValue[];
  readonly urls: UrlValues;
  readonly namespace: Namespace | undefined;
}

const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const MAX_LOCATT = 50;
/** Without a namespace, no name can mean HTML or SVG to a browser. */
const HARMLESS_NAME = /^(?!xmlns)[a-z_][\w.-]*$/i;

export function usesLocations(
  values: readonly HandleValue[],
  urls: UrlValues,
  namespace: Namespace | undefined,
): boolean {
  if (urls.plain.length + urls.subtypes.length === 0) return values.some((value) => kindOf(value) === 'loc');
  return Boolean(namespace?.locationHandles.length) || values.some(kindOf);
}

function listLocations(locations: readonly Location[], rootName = ''): ProxyResponse {
  const children = locations.map((location): XmlElement => {
    const attributes = new Map([...location].filter(([name]) => HARMLESS_NAME.test(name)));
    return { name: 'location', attributes, children: [], text: '' };
  });
  const name = HARMLESS_NAME.test(rootName) ? rootName : 'locations';
  const headers = { 'Content-Type': 'text/xml; charset=utf-8', 'Content-Security-Policy': "default-src 'none'" };
  return { status: 200, headers, body: `${writeXml({ name, attributes: new Map(), children, text: '' })}\n` };
}

export function listUrlValues({ plain, subtypes }: UrlValues): ProxyResponse {
  return listLocations((plain.length > 0 ? plain : subtypes).map((value, n) => legacyLocation(value, n === 0 ? 1 : 0)));
}

function anyHas(locations: readonly Location[], ...names: string[]): boolean {
  return locations.some((location) => names.some((name) => location.has(name)));
}

async function describeClient(link: LinkRequest, handle: string, candidates: readonly Location[]): Promise<Client> {
  const { proxy, request, options, clientAddress } = link;
  const accept = impliedByAccept(request.headers);
  const implied =
    options.action === 'metadata'
      ? ['role:metadata', ...accept.filter((text) => !text.startsWith('http_role:'))]
      : accept;
  const needsCountry = !options.country && anyHas(candidates, 'country');
  return {
    filters: [...options.locatt.slice(0, MAX_LOCATT), ...implied].map(attributeFilter),
    languages: languageFilters(request.headers),
    address: clientAddress,
    country: needsCountry ? await proxy.countries.find(request, clientAddress, options.ip) : options.country,
    onBadRange: (range) => proxy.complain(`A location of ${handle} has "${range}", which is no address or CIDR range.`),
  };
}

/** Tells caches what the choice depended on. */
function cacheHeaders({ proxy, options }: LinkRequest, candidates: readonly Location[]): Headers {
  const negotiates = candidates.some((location) => location.get('http_role')?.includes('conneg'));
  const vary = [
    ...(negotiates || anyHas(candidates, 'ctype', 'media-type') ? ['Accept'] : []),
    ...(anyHas(candidates, 'language') ? ['Accept-Language'] : []),
  ];
  const byCountry = proxy.countries.isConfigured && !options.country && anyHas(candidates, 'country');
  return {
    ...(vary.length > 0 && { Vary: vary.join(', ') }),
    ...((byCountry || anyHas(candidates, 'addresses')) && { 'Cache-Control': 'private' }),
  };
}

function suppressesPrefixHeaders(local: readonly LocationValue[], all: readonly LocationValue[]): boolean {
  const hasLocalHeaders = local.some(({ kind }) => kind !== 'loc');
  return (
    isOn(setting(all, 'suppressNsHeaders')) ||
    (hasLocalHeaders && isOn(setting(all, 'suppressNsHeadersIfLocalHeaders')))
  );
}

/** `undefined` if there is nowhere to go. */
export async function answerByLocations(link: LinkRequest, subject: Subject): Promise<ProxyResponse | undefined> {
  const { handle, values, urls, namespace } = subject;
  const { own, included, prefixOwn, prefixIncluded } = await gatherLocationValues(link, handle, values, namespace);
  const [local, ofPrefix] = [
    [...own, ...included],
    [...prefixOwn, ...prefixIncluded],
  ];
  const all = [...local, ...ofPrefix];
  const fillIn = handleFiller(handle);
  const locationsOf = (sources: readonly LocationValue[]): Location[] =>
    sources.flatMap((source) => (source.kind === 'loc' ? locationsIn(source.root, fillIn) : []));
  const legacy = legacyLocations(urls, own, all);
  const candidates = [...locationsOf(local), ...legacy, ...locationsOf(ofPrefix)].slice(0, MAX_CANDIDATES);
  if (candidates.length === 0) return undefined;
  if (link.options.action === 'showurls') {
    return listLocations(candidates, own.find(({ kind, root }) => kind === 'loc' && root)?.root?.name);
  }

  const deciding = [...own, ...prefixOwn];
  const client = await describeClient(link, handle, candidates);
  const winner = chooseLocation(candidates, setting(deciding, 'choose_by', 'chooseby'), client);
  const url = winner && urlOf(winner);
  if (!url) return undefined;
  const wanted = Number(winner.get('http_sc') ?? setting(deciding, 'http_sc'));
  const basis = [...all.map(({ value }) => value), ...(legacy.length > 0 ? [...urls.plain, ...urls.subtypes] : [])];
  const answer = redirect(link, handle, { url, basis, status: REDIRECT_STATUSES.includes(wanted) ? wanted : 302 });
  if (!answer.headers.Location) return answer;
  return {
    ...answer,
    headers: { ...answer.headers, ...cacheHeaders(link, candidates) },
    handleHeaders: headersFrom(suppressesPrefixHeaders(local, all) ? local : all, fillIn),
  };
}
