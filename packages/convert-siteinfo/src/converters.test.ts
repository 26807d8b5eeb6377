import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convertDct, convertLocalInfo, convertSiteInfo, convertValues } from './index.ts';

const sample = (name) => readFileSync(`test/fixtures/samples/conversions/${name}`);
const dct = (text) => convertDct(Buffer.from(text));

test.each([
  ['site-v9.json', 'site-v9.bin', convertSiteInfo],
  ['site-v9.bin', 'site-v9.json', convertSiteInfo],
  ['site-v7.json', 'site-v7.bin', convertSiteInfo],
  ['site-v7.bin', 'site-v7.back.json', convertSiteInfo],
  ['site-two-servers.json', 'site-two-servers.bin', convertSiteInfo],
  ['site-two-servers.bin', 'site-two-servers.back.json', convertSiteInfo],
  ['localinfo.json', 'localinfo.bin', convertLocalInfo],
  ['values.json', 'values.bin', convertValues],
  ['values.bin', 'values.back.json', convertValues],
])('%s gives %s as Handle.Net wrote it', (from, to, convert) => {
  expect(Buffer.from(convert(sample(from))).toString('latin1')).toBe(sample(to).toString('latin1'));
});

test('localinfo.bin gives what Handle.Net wrote, but for the order of prefixes, which it does not keep', () => {
  const entries = (text) => JSON.parse(text).map(({ nas, site }) => ({ nas: nas.sort(), site }));
  expect(entries(convertLocalInfo(sample('localinfo.bin')))).toEqual(entries(sample('localinfo.back.json')));
});

test('JSON saved as UTF-16 is still JSON', () => {
  expect(convertSiteInfo(Buffer.from(`\ufeff${sample('site-v9.json')}`, 'utf16le'))).toEqual(sample('site-v9.bin'));
});

test('a binary file of another kind is refused', () => {
  expect(() => convertSiteInfo(sample('rsa-public.bin'))).toThrow('neither JSON nor a site record');
});

test('a .dct file goes to JSON and back', () => {
  const json = convertDct(readFileSync('test/fixtures/samples/server-v9/config.dct'));
  expect(JSON.parse(json)).toMatchObject({ server_type: 'server', interfaces: ['hdl_udp', 'hdl_tcp', 'hdl_http'] });
  expect(dct(dct(json))).toBe(json);
});

test('numbers and booleans become the text that a server reads', () => {
  expect(JSON.parse(dct(dct('{"port": 2641, "on": [true, false]}')))).toEqual({ port: '2641', on: ['yes', 'no'] });
});

test.each([
  { text: '{"a": {"b": null}}', complaint: '"a.b" is null' },
  { text: '{"a": 1,\n}', complaint: 'not valid JSON. Line 2' },
  { text: '{"a" = (', complaint: 'Line 1, column 8' },
  { text: `{"a": ${'['.repeat(100)}${']'.repeat(100)}}`, complaint: 'levels of nesting' },
])('complains: $complaint', ({ text, complaint }) => {
  expect(() => dct(text)).toThrow(complaint);
});
