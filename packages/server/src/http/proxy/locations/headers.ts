// The headers that a handle's owner may add to its redirect.
import { encodeComponent, encodeUrl, type FillIn, type Location, locationsIn, trimControls, urlOf } from '@hdl/core';
import type { LocationValue } from './documents.ts';

type Header = readonly [name: string, value: string];

/** Front ends and clients refuse a response whose headers are much longer. */
const MAX_HEADER_BYTES = 8192;
const PRINTABLE = /^[ -~]*$/;
const HEADER_LINE = /^([\w!#$%&'*+.^`|~-]+):([\t -~]*)$/;
const FORBIDDEN = new RegExp(
  `^(${[
    // These act on the whole origin, which also serves the API.
    'set-.*|access-control-.*|strict-transport-security|alt-svc|clear-site-data|www-authenticate|public-key-pins.*',
    'nel|report-to|reporting-endpoints|expect-ct|accept-ch|critical-ch|service-worker-allowed|origin-.*|sec-.*',
    // These would change what the response is.
    'location|refresh|content-.*|date|status|x-content-.*',
    // These belong to one connection, or give orders to a front end.
    'connection|keep-alive|proxy-.*|te|trailers?|transfer-encoding|upgrade|x-accel-.*|x-.*send-?file.*|x-reproxy-.*|x-litespeed-.*',
  ].join('|')})$`,
  'i',
);

function quoted(text: string): string {
  return `"${text.replace(/[^ -~]+/g, encodeComponent).replace(/["\\]/g, '\\$&')}"`;
}

function titleOf(location: Location): string[] {
  const [title, language] = [location.get('title'), location.get('titlelang')];
  if (title === undefined) return [];
  if (language === undefined && PRINTABLE.test(title)) return [`title=${quoted(title)}`];
  const tag = language && /^[a-z\d-]+$/i.test(language) ? language : '';
  return [`title*=UTF-8'${tag}'${encodeComponent(title)}`];
}

function linkHeaders(locations: readonly Location[]): Header[] {
  const byId = new Map(locations.toReversed().map((location) => [location.get('id'), location]));
  const headers: Header[] = [];
  let bytes = 0;
  for (const location of locations) {
    const url = urlOf(location);
    if (!url || !location.has('rel') || bytes > MAX_HEADER_BYTES) continue;
    const sibling = location.has('anchor-id') ? byId.get(location.get('anchor-id')) : undefined;
    const anchor = location.get('anchor') ?? (sibling && urlOf(sibling));
    const parameters = Object.entries({
      anchor: anchor && encodeUrl(anchor),
      rel: location.get('rel'),
      type: location.get('media-type'),
      'target-type': location.get('target-type'),
      media: location.get('media'),
      hreflang: location.get('hreflang'),
    }).flatMap(([name, value]) => (value === undefined ? [] : `${name}=${quoted(value)}`));
    const text = [`<${encodeUrl(trimControls(url))}>`, ...parameters, ...titleOf(location)].join('; ');
    headers.push(['Link', text]);
    bytes += text.length;
  }
  return headers;
}

function writtenHeaders(text: string): Header[] {
  return text.split(/\r\n|\r|\n/).flatMap((line): Header[] => {
    const [, name, value = ''] = HEADER_LINE.exec(line.trim()) ?? [];
    return name && !FORBIDDEN.test(name) ? [[name, value.trim()]] : [];
  });
}

export function headersFrom(values: readonly LocationValue[], fillIn: FillIn): Header[] {
  const headers = values.flatMap((source) =>
    source.kind === 'headers'
      ? writtenHeaders(fillIn(source.value.data.toString()))
      : linkHeaders(locationsIn(source.root, fillIn)),
  );
  let bytes = 0;
  return headers.filter(([name, value]) => {
    bytes += `${name}: ${value}\r\n`.length;
    return bytes <= MAX_HEADER_BYTES;
  });
}
