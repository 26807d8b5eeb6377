// Turns what a client accepts into filters on the attributes of locations.
import type { IncomingHttpHeaders } from 'node:http';
import type { Location } from '@hdl/core';
import { numberIn } from './candidates.ts';

export type Filter = (location: Location) => boolean;

interface Preference {
  readonly name: string;
  readonly quality: number;
}

const MAX_PREFERENCES = 50;
const MAX_SUBTAGS = 4;
const BROWSER_TYPE =
  /\*|^(image|audio|video)\/|^text\/(x?html|vnd\.wap\.wml)$|^application\/(pdf|(vnd\.wap\.)?xhtml\+xml)$/;

/** `name:value`, or `name` for any location that has the attribute. */
export function attributeFilter(text: string): Filter {
  const colon = text.indexOf(':');
  if (colon < 0) return (location) => location.has(text);
  const [name, value] = [text.slice(0, colon), text.slice(colon + 1)];
  return (location) => location.get(name) === value;
}

function preferencesIn(header = ''): Preference[] {
  return header.split(',', MAX_PREFERENCES).map((entry) => {
    const [name = '', ...parameters] = entry.toLowerCase().split(';');
    const quality = numberIn(parameters.find((parameter) => /^\s*q\s*=/.test(parameter))?.split('=')[1]);
    return { name: name.trim(), quality: quality ?? 1 };
  });
}

/** Best first, ties as written. */
function accepted(preferences: readonly Preference[]): Preference[] {
  return preferences.filter(({ name, quality }) => name && quality > 0).sort((a, b) => b.quality - a.quality);
}

function ofType(type: string): string[] {
  return [`ctype:${type}`, `media-type:${type}`];
}

/** Filters in the form of `locatt` parameters. */
export function impliedByAccept(headers: IncomingHttpHeaders): string[] {
  const preferences = accepted(preferencesIn(headers.accept));
  const types = preferences.map(({ name }) => name);
  if (types.every((type) => type === '*/*')) {
    const isBrowser = /^(Mozilla|Opera)\//i.test(headers['user-agent'] ?? '');
    return isBrowser ? ['http_role:browser', ...ofType('text/html')] : ['http_role:no_conneg'];
  }
  if (preferences.some(({ name, quality }) => quality === preferences[0]?.quality && BROWSER_TYPE.test(name))) {
    const takesHtml = types.some((type) => ['text/html', 'text/*', '*/*'].includes(type));
    return ['http_role:browser', ...(takesHtml ? ofType('text/html') : [])];
  }
  const wildcard = types.findIndex((type) => type.includes('*'));
  return [...(wildcard < 0 ? types : types.slice(0, wildcard)).flatMap(ofType), 'http_role:conneg'];
}

/** `de` is tried after `de-DE`, unless the client has given it a rank of its own. */
export function languageFilters(headers: IncomingHttpHeaders): Filter[] {
  const preferences = preferencesIn(headers['accept-language']);
  const tags = accepted(preferences).flatMap(({ name }) => {
    const subtags = name.split('-', MAX_SUBTAGS);
    const broader = subtags.map((_, dropped) => subtags.slice(0, subtags.length - dropped).join('-'));
    return [name, ...broader.filter((tag) => !preferences.some((other) => other.name === tag))];
  });
  return tags.map((tag) => (location) => location.get('language')?.toLowerCase() === tag);
}
