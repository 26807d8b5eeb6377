import { MalformedError } from '@hdl/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Parameters } from './api/parameters.ts';
import { percentDecode } from './target.ts';

const anyText = fc.string({ unit: 'binary' });

test('any text comes back, escaped or as raw UTF-8', () => {
  fc.assert(
    fc.property(anyText, (text) => {
      expect(percentDecode(encodeURIComponent(text))).toBe(text);
      expect(percentDecode(Buffer.from(text.replaceAll('%', '%25')).toString('latin1'))).toBe(text);
    }),
  );
});

test.each(['%', 'a%4', '%zz'])('%s is a broken escape', (raw) =>
  expect(() => percentDecode(raw)).toThrow(MalformedError),
);

test.each(['%FF', '%ED%A0%80', '%C0%AF'])('%s is not passed off as text', (raw) => {
  expect(percentDecode(raw).isWellFormed()).toBe(false);
});

test('a form is read as URLSearchParams writes it', () => {
  fc.assert(
    fc.property(anyText, fc.array(anyText), (name, values) => {
      const parameters = new Parameters();
      parameters.addForm(String(new URLSearchParams(values.map((value) => [name, value]))));
      expect(parameters.all(name)).toEqual(values);
    }),
  );
});

test('a flood of parameters is refused', () => {
  expect(() => new Parameters().addForm('a&'.repeat(5000))).toThrow(MalformedError);
});
