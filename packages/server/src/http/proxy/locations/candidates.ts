import type { HandleValue } from '@hdl/core';
import { type FillIn, trimControls } from '../encoding.ts';
import type { UrlValues } from '../redirect.ts';
import { isOn, type LocationValue, setting } from './documents.ts';

/** A location is its attributes. `href` is filled in from `href_template`. */
export type Location = ReadonlyMap<string, string>;

export const MAX_CANDIDATES = 2000;

export function numberIn(text: string | undefined): number | undefined {
  const number = text?.trim() ? Number(text) : Number.NaN;
  return Number.isFinite(number) ? number : undefined;
}

export function urlOf(location: Location): string | undefined {
  const href = location.get('href');
  return href && trimControls(href) ? href : undefined;
}

export function locationsIn({ root }: LocationValue, fillIn: FillIn): Location[] {
  const elements = (root?.children ?? []).filter(({ name }) => /^(location|loc_template)$/i.test(name));
  return elements.map(({ attributes }) => {
    const template = attributes.get('href_template');
    if (template === undefined || attributes.has('href')) return attributes;
    return new Map(attributes).set('href', fillIn(template));
  });
}

export function legacyLocation(value: HandleValue, weight: number): Location {
  const weightText = Number.isInteger(weight) ? weight.toFixed(1) : String(weight);
  return new Map(Object.entries({ href: value.data.toString(), mode: 'legacy', weight: weightText }));
}

/** The record's URL values, which by default lose to its own locations. */
export function legacyLocations(
  urls: UrlValues,
  own: readonly LocationValue[],
  all: readonly LocationValue[],
): Location[] {
  if (isOn(setting(all, 'no_legacy'))) return [];
  const weight = numberIn(setting(all, 'urlWeight')) ?? (own.some(({ kind }) => kind === 'loc') ? 0 : 1);
  const subtypeWeight = urls.plain.length === 0 ? weight : (numberIn(setting(all, 'urlSubtypeWeight')) ?? 0);
  return [
    ...urls.plain.map((value) => legacyLocation(value, weight)),
    ...urls.subtypes.map((value) => legacyLocation(value, subtypeWeight)),
  ];
}
