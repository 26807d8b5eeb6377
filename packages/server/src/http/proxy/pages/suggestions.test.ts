import { expect, test } from 'vitest';
import { suggestFor } from './suggestions.ts';

test.each([
  '12345/a(1).',
  '12345/a(1)",',
  '12345/a(1)/',
  '12345//a(1)',
  '12345/12345/a(1)',
  '12345/a%281%29',
  '12345/a\u200b(1)',
  '/12345/a(1)',
  'hdl.handle.net/12345/a(1)',
  'https:/proxy.example:8000/12345/a(1)?noredirect',
  'https://repository.example/xmlui/handle/12345/12345/a(1);',
])('%s is mended', (name) => {
  expect(suggestFor(name)?.handle).toBe('12345/a(1)');
});

test('a name without a typo gets no suggestion', () => {
  expect(suggestFor('12345/a(1)')).toBeUndefined();
});
