import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Search } from './search.ts';

const accepts = (pattern, data) => new Search({ conditions: [{ type: 'T', pattern }] }).accepts('T', Buffer.from(data));

test('a pattern means what the regular expression with .* for each star means', () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
  const agrees = (pattern, data) =>
    accepts(pattern, data) === new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(data);
  fc.assert(fc.property(text('a', 'é', '*'), text('a', 'é'), agrees), { numRuns: 3000 });
});

test('a pattern that would make a regular expression backtrack for ever is answered', () => {
  expect(accepts(`${'*a'.repeat(500)}*b`, 'a'.repeat(100_000))).toBe(false);
});
