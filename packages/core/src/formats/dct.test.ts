import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MalformedError } from '../errors.ts';
import { formatDct, lineOfKey, parseDct } from './dct.ts';

test.each([
  { text: '{ a = b }', parsed: { a: 'b' } },
  { text: '{a=b;c=(d, "e f" );}', parsed: { a: 'b', c: ['d', 'e f'] } },
  { text: '{ "a" = "1\\n\\"2\\\\" }', parsed: { a: '1\n"2\\' } },
  { text: '{ a = 1 a = 2 } ignored', parsed: { a: '2' } },
])('reads $text', ({ text, parsed }) => {
  expect(parseDct(text)).toEqual(parsed);
});

test.each([
  { text: '', complaint: 'the file is empty' },
  { text: '{\n  "a" = (\n', complaint: 'Line 2, column 9: this "(" is never closed' },
  { text: '{\n "a" = "b }', complaint: 'Line 2, column 8: this quoted string is never closed' },
  { text: '{\n# a note\n}', complaint: 'Line 2, column 1: expected "=" after "#" (the format has no comments' },
  { text: `{ a = ${'('.repeat(100_000)}`, complaint: 'levels of nesting' },
])('complains: $complaint', ({ text, complaint }) => {
  expect(() => parseDct(text)).toThrow(complaint);
});

test('remembers the line of each key', () => {
  const parsed = parseDct('{ a = "1\n2"\n\n b = { c = d } }');
  expect([lineOfKey(parsed, 'a'), lineOfKey(parsed, 'b'), lineOfKey(parsed.b, 'c')]).toEqual([1, 4, 4]);
});

test('reads back whatever it writes', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...'"\\n\n{}()=;, ') }));
  const { object } = fc.letrec((tie) => ({
    object: fc.dictionary(text, tie('value'), { maxKeys: 3 }),
    value: fc.oneof({ maxDepth: 3 }, text, fc.array(tie('value'), { maxLength: 3 }), tie('object')),
  }));
  fc.assert(fc.property(object, (written) => JSON.stringify(parseDct(formatDct(written))) === JSON.stringify(written)));
});

test('any text gives an object or a MalformedError', () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(...'"\\a\n{}()= '), maxLength: 30 }), (text) => {
    try {
      return typeof parseDct(`{${text}`) === 'object';
    } catch (error) {
      return error instanceof MalformedError;
    }
  });
  fc.assert(property, { numRuns: 1000 });
});
