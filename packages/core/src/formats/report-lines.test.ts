import { expect, test } from 'vitest';
import { makeValue } from '../values.ts';
import { errorLine, valueLine } from './report-lines.ts';

test.each([
  { code: 7, message: '', line: 'Error(7): SERVER BACKUP/MAINTAIN' },
  { code: 202, message: 'No index', line: 'Error(202): INVALID VALUE: No index' },
  { code: 503, message: '', line: 'Error(503): REQUIRE RSA KEY FOR SESSION EXCHANGE' },
  { code: 999, message: '', line: 'Error(999): ??' },
])('$line', ({ line, ...refusal }) => {
  expect(errorLine(refusal)).toBe(line);
});

test('a value line has text as it is, and other data in hex', () => {
  expect(valueLine(makeValue(1, 'URL', 'a"é'))).toBe(' index=1 type=URL rwr- "a"é"');
  expect(valueLine(makeValue(300, 'HS_SECKEY', Buffer.of(0, 0xab)))).toBe(' index=300 type=HS_SECKEY rw-- "00AB"');
});
