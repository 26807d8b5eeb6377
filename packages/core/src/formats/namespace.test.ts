import { expect, test } from 'vitest';
import { makeValue } from '../values.ts';
import { namespaceIn } from './namespace.ts';

const value = (index, xml, type = 'HS_NAMESPACE') => makeValue(index, type, `<namespace>${xml}</namespace>`);

test.each([
  { status: 'inactive', inactive: true },
  { status: 'Inactive', inactive: true },
  { status: '\n  INACTIVE\n', inactive: true },
  { status: 'active', inactive: false },
  { status: '', inactive: false },
])('the status $status is inactive: $inactive', ({ status, inactive }) => {
  expect(namespaceIn([value(1, `<status>${status}</status>`)]).inactive).toBe(inactive);
});

test('the lowest index that can be read counts, whatever the case of its type', () => {
  const values = [value(3, '<contact>c</contact>'), value(2, '<contact>b</contact>', 'hs_namespace')];
  expect(namespaceIn([...values, makeValue(1, 'HS_NAMESPACE', 'no XML')]).contact).toBe('b');
});
