import type { Location } from '@hdl/core';
import { addressRanges } from '@hdl/core/node';
import { numberIn } from './candidates.ts';
import type { Filter } from './negotiation.ts';

/** What is known of the client. */
export interface Client {
  /** Its `locatt` parameters and what its Accept header implies. */
  readonly filters: readonly Filter[];
  readonly languages: readonly Filter[];
  readonly address: string;
  readonly country: string | undefined;
  onBadRange(range: string): void;
}

type Locations = readonly Location[];

const DEFAULT_METHODS = 'locatt,address,country,score,weighted';

/** A filter that would leave nothing is skipped. */
function narrow(locations: Locations, filters: readonly Filter[]): Locations {
  return filters.reduce((left, filter) => {
    const kept = left.filter(filter);
    return kept.length > 0 ? kept : left;
  }, locations);
}

function servesAddress(location: Location, client: Client): boolean {
  const ranges = (location.get('addresses') ?? '').split(',').filter((range) => range.trim());
  return ranges.length > 0 && addressRanges(ranges, client.onBadRange)(client.address);
}

function applyMethod(method: string, locations: Locations, client: Client): Locations {
  const countryOf = (location: Location): string => location.get('country')?.trim().toLowerCase() ?? '';
  const scoreOf = (location: Location): number => numberIn(location.get('score')) ?? 0;
  switch (method) {
    case 'locatt':
      return narrow(locations, [...client.filters, ...client.languages]);
    case 'language':
      return narrow(locations, client.languages);
    case 'address':
      return narrow(locations, [(location) => servesAddress(location, client)]);
    case 'country': {
      const country = client.country?.trim().toLowerCase();
      return narrow(locations, [(location) => countryOf(location) === country, (location) => !countryOf(location)]);
    }
    case 'score': {
      const best = Math.max(...locations.map(scoreOf));
      return locations.filter((location) => scoreOf(location) === best);
    }
    default:
      return locations;
  }
}

function pickByWeight(locations: Locations, random: number): Location | undefined {
  const weights = locations.map((location) => Math.max(0, numberIn(location.get('weight')) ?? 1));
  const heaviest = Math.max(...weights);
  const shares = weights.map((weight) => (heaviest > 0 ? weight / heaviest : 1));
  let point = random * shares.reduce((sum, share) => sum + share, 0);
  for (const [n, share] of shares.entries()) {
    point -= share;
    if (point < 0) return locations[n];
  }
  return locations[shares.indexOf(1)];
}

/** `random` is from 0 up to, but not including, 1. */
export function chooseLocation(
  candidates: Locations,
  chooseBy: string | undefined,
  client: Client,
  random = Math.random(),
): Location | undefined {
  let left = candidates;
  const methods = (chooseBy ?? DEFAULT_METHODS).split(',').map((method) => method.trim().toLowerCase());
  for (const method of new Set(methods)) {
    if (left.length <= 1 || method === 'weighted') break;
    left = applyMethod(method, left, client);
  }
  return pickByWeight(left, random);
}
