// biome-ignore-all lint/suspicious/noTemplateCurlyInString: this is the syntax of old custom pages
import { expect, test } from 'vitest';
import { fillPage } from './placeholders.ts';

const KEYS = { HANDLE: "1/<a'>", ERROR: 'Not Found', VALUES: '<tr>', REFERER: '{{ERROR}}${ERROR}' };

test.each([
  ['{{HANDLE}} {{HANDLE::cgiescape}} {{HANDLE::Unknown}} ${HANDLE}', '1/&lt;a&#39;&gt; '.repeat(4).trim()],
  ['{{HANDLE::URLEncodePath}} {{HANDLE::URLEncodeComponent}}', '1/%3Ca%27%3E 1%2F%3Ca%27%3E'],
  ['{{HANDLE::SQLString}}', "1/&lt;a''&gt;"],
  ['{{VALUES}}${VALUES}{{VALUES::CGIEscape}}', '<tr><tr>&lt;tr&gt;'],
  ['{{ERROR::?Not Found:a:\n{{ERROR::*${ERROR}}}}}{{ERROR::?Other:b}}', 'a:\nNot Found'],
  ['{{UNSET::!x:a}}{{ERROR::!Not Found:b}}{{UNSET::*c}}', 'a'],
  ['{{handle}}{{ HANDLE }}{{constructor}}${TRACE}', ''],
  ['{{REFERER}}', '{{ERROR}}${ERROR}'],
  ['${other} {{ open {{ERROR}}', '${other} {{ open Not Found'],
])('%j becomes %j', (page, expected) => {
  expect(fillPage(page, KEYS)).toBe(expected);
});

test('many braces that are never closed stay as they are', () => {
  const open = '{{'.repeat(200_000);
  expect(fillPage(`${open}{{ERROR}}`, KEYS) === `${open}Not Found`).toBe(true);
});

test('tags are filled in 16 levels deep', () => {
  const nested = (depth) => `${'{{ERROR::*'.repeat(depth)}x${'}}'.repeat(depth)}`;
  expect(fillPage(nested(16), KEYS)).toBe('x');
  expect(fillPage(nested(20_000), KEYS) === nested(20_000 - 16)).toBe(true);
});
