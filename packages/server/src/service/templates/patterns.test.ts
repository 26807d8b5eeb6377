import { MalformedError } from '@hdl/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Budget } from '../../limits/budget.ts';
import { createMatcher } from './patterns.ts';

const matcher = createMatcher(true);
const match = (expression, text) => matcher(expression, text, new Budget());

test.each([
  ['\\p{Alpha}\\P{Digit}[\\p{XDigit}\\p{Punct}]', 'ab!', 'a1!'],
  ['\\p{IsLatin}\\pL\\p{sc=Greek}', 'éaβ', 'βaβ'],
  ['\\u00e9\\uD83D\\uDE00\\x41\\x{42}\\0101\\e\\cA', 'é😀ABA\x1b\x01', 'e'],
  ['\\h\\v\\H\\R\\s', '\u00a0\u2028a\r\n\v', 'a\na\n '],
  ['a\\Z', 'a', 'aZ'],
  ['(?x) a [ b ] # comment\n \\  c', 'ab c', 'a  c'],
  ['(?iu)é(?-i:a)', 'Éa', 'ÉA'],
  ['[a[0-9]]+', 'a5', '5]'],
  ['[[:alpha:]]', ':', 'b'],
  ['[\\w-.]+[]a-]', 'a-.]', 'a,-'],
  ['[^\\S]', ' ', 'a'],
  ['.', '😀', '\r'],
  ['((?s).).', '\na', '\n\n'],
  ['\\Q[a]+\\E+', '[a]++', 'a'],
  ['.*(?<!b)', 'ba', 'ab'],
  ['(?<name>a+?)b{2,3}', 'aabb', 'aab'],
])('%j matches %j and not %j', (expression, fits, other) => {
  expect(match(expression, fits)?.[0]).toBe(fits);
  expect(match(expression, other)).toBeUndefined();
});

test.each([
  ['(?=a)a', 'look-ahead'],
  ['(a)\\1', 'back-reference'],
  ['a*+', 'possessive'],
  ['(?>a)', 'atomic'],
  ['[a-z&&[^b]]', 'intersection'],
  ['(?U)a', 'flag'],
  ['\\p{InGreek}', 'block'],
  ['a{1001}', 'repeat'],
  ['a{1000}'.repeat(11), 'repeats too much'],
  ['[a', 'never closed'],
  ['['.repeat(3999), 'never closed'],
  ['a'.repeat(4001), 'longer'],
])('expression %# is refused with its reason', (expression, reason) => {
  expect(() => match(expression, '')).toThrow(new RegExp(`cannot be used: [^"]*${reason}`));
});

test('only a MalformedError comes out of any expression', () => {
  const piece = fc.constantFrom(
    ...'( ) [ ] ^ - \\ \\Q \\E \\p \\x{ \\u (? (?<= x s : { } 1 * + ? | . a é & #'.split(' '),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      try {
        match(pieces.join(''), 'a');
      } catch (error) {
        expect(error).toBeInstanceOf(MalformedError);
      }
    }),
    { numRuns: 2000 },
  );
});
