import { makeValue } from '@hdl/core';
import { expect, test } from 'vitest';
import { moveValue } from './move-value.ts';
import { UrlMove } from './url-move.ts';

test.each([
  ['https://a.org', 'https://b.org', 'https://a.org', 'https://b.org'],
  ['https://a.org', 'https://b.org', 'HTTPS://A.org:443/X%20y?q=https://a.org', 'https://b.org/X%20y?q=https://a.org'],
  ['https://a.org/', 'https://b.org/new', 'https://a.org/x', 'https://b.org/new/x'],
  ['https://a.org/old', 'https://b.org/', 'https://a.org/old#top', 'https://b.org#top'],
  ['https://a.org/view?id=', 'https://b.org/items/', 'https://a.org/view?id=7', 'https://b.org/items/7'],
  ['https://a.org/items/', 'https://b.org/view?id=', 'https://a.org/items/7', 'https://b.org/view?id=7'],
  ['https://bücher.example', 'https://b.org', 'https://xn--bcher-kva.example/x', 'https://b.org/x'],
  ['https://a.org', 'https://a.org/repo', 'https://a.org/report', 'https://a.org/repo/report'],
  ['https://a.org/repo', 'https://a.org', 'https://a.org/repo/x', 'https://a.org/x'],
  ['https://a.org', 'https://a.org/repo', 'https://a.org/repo/x', undefined],
  ['https://a.org', 'https://b.org', 'https://a.org.b.net/x', undefined],
  ['https://a.org', 'https://b.org', 'https://a.org:8443/x', undefined],
  ['https://a.org', 'https://b.org', 'https://a.org@c.net/x', undefined],
  ['https://a.org', 'https://b.org', 'http://a.org/x', undefined],
  ['https://a.org/old', 'https://b.org', 'https://a.org/older', undefined],
  ['https://a.org/old', 'https://b.org', 'https://a.org/OLD/x', undefined],
  ['https://a.org/v?id=1', 'https://b.org/1', 'https://a.org/v?id=12', undefined],
])('from %s to %s, %s becomes %s', (from, to, url, expected) => {
  expect(new UrlMove(from, to).apply(url)).toBe(expected);
});

test.each([
  ['a.org', 'https://b.org'],
  ['https://a.org', 'https://b.org/a b'],
  ['https://a.org', 'https://A.org/'],
])('refuses to move from %s to %s', (from, to) => {
  expect(() => new UrlMove(from, to)).toThrow(expect.objectContaining({ code: 'USAGE' }));
});

test('only the addresses in a 10320/loc value change', () => {
  const xml = (host) => `<locations>\r\n <!-- <location href="https://a.org/old"/> -->
  <location label='href="https://a.org/"' href = '${host}/1?a=1&amp;b=2' data-href="https://a.org/"/>
  <LOCATION weight=0 href=${host}/2 ></LOCATION><location href_template="${host}/{hdl}"/>
  <location href="https://a.org.b.net/?x&y"/></locations>`;
  const moved = moveValue(
    makeValue(1, '10320/loc', xml('https://a.org')),
    new UrlMove('https://a.org', 'https://b.org/$&'),
  );
  expect(moved.value.data.toString()).toBe(xml('https://b.org/$&amp;'));
  expect(moved.changes[0]).toEqual({ from: 'https://a.org/1?a=1&b=2', to: 'https://b.org/$&/1?a=1&b=2' });
});
