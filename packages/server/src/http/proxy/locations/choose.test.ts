import { expect, test } from 'vitest';
import { chooseLocation } from './choose.ts';

const CLIENT = { filters: [], languages: [], address: '2001:db8::1', country: undefined, onBadRange() {} };

/** How many of twelve evenly spread random numbers pick each location. */
function shares(attributes) {
  const locations = attributes.map((location) => new Map(Object.entries(location)));
  const picks = Array.from({ length: 12 }, (_, n) => chooseLocation(locations, undefined, CLIENT, (n + 0.5) / 12));
  return locations.map((location) => picks.filter((pick) => pick === location).length);
}

test.each([
  {
    rule: 'weights are proportions',
    locations: [{ weight: '3' }, { weight: 'x' }, { weight: '-1' }],
    expected: [9, 3, 0],
  },
  { rule: 'huge weights do not overflow', locations: [{ weight: '1e308' }, { weight: '1e308' }], expected: [6, 6] },
  { rule: 'no weight at all is uniform', locations: Array(3).fill({ weight: '0' }), expected: [4, 4, 4] },
  { rule: 'the highest negative score wins', locations: [{ score: '-2' }, { score: '-1' }], expected: [0, 12] },
  { rule: 'an unknown country avoids national mirrors', locations: [{ country: 'gb' }, {}], expected: [0, 12] },
  {
    rule: 'national mirrors serve if there are no others',
    locations: [{ country: 'gb' }, { country: 'de' }],
    expected: [6, 6],
  },
  { rule: 'IPv6 ranges match', locations: [{}, { addresses: '2001:db8::/32' }], expected: [0, 12] },
])('$rule', ({ locations, expected }) => {
  expect(shares(locations)).toEqual(expected);
});
