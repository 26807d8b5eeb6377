import type { HandleValue, Location } from '@hdl/core';
import type { UrlValues } from '../redirect.ts';
import { isOn, type LocationValue, setting } from './documents.ts';

export const MAX_CANDIDATES = 2000;

export function numberIn(text: string | undefined): number | undefined {
  const number = text?.trim() ? Number(text) : Number.NaN;
  return Number.isFinite(number) ? number : undefined;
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
