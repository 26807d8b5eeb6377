// Stores the records that the manual's pages describe, and makes the requests in their tables.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseDct } from '@hdl/core';
import { beforeAll, expect, test } from 'vitest';
import { projectRoot } from '../../../../../test/support/hdl.ts';
import { proxyServer } from '../../../../../test/support/proxy.ts';

const VALUE = /`([^`]+)` (?:also )?has (?:the `([^`]+)` value `([^`]+)`|this `([^`]+)` value:\s+```xml\n([^`]+)```)/g;
const ROW = /^\| `\/([^`]*)` +\| +(?:`([\w-]+): ([^`]+)` +)?\| (\d{3}) (.*`) +\|$/gm;
const SETTINGS = /```\n("\w+" = \{[^`]+)```/g;

const docs = readFileSync(join(projectRoot, 'docs/links.md'), 'utf8');
const examples = [...docs.matchAll(ROW)].map(([, path, name, value, status, answers]) => ({
  path,
  headers: name ? { [name]: value } : {},
  status: Number(status),
  answers: answers.slice(1, -1).split('` or `'),
}));
let server;

beforeAll(async () => {
  const { http_config, hdl_http_config } = parseDct(
    `{${[...docs.matchAll(SETTINGS)].map((match) => match[1]).join('')}}`,
  );
  const auto_homed_prefixes = ['0.NA/12345', '0.NA/0.NA'];
  const serverConfig = { http_config, auto_homed_prefixes, template_delimiter: '@' };
  server = await proxyServer({ serverConfig, listener: hdl_http_config });
  const records = new Map();
  for (const [, handle, ...rest] of docs.matchAll(VALUE)) {
    const [type, data] = rest.filter(Boolean);
    records.set(handle, [...(records.get(handle) ?? []), { type, data }]);
  }
  for (const [handle, values] of records) await server.store(values, handle);
});

test('every row of the tables is run, on a server with the settings shown', async () => {
  expect(examples).toHaveLength(docs.match(/^\| `\//gm).length);
  expect((await server.get('')).headers['strict-transport-security']).toBe('max-age=31536000');
  await server.logged('museum.html');
});

test.each(examples)('$path with $headers', async ({ path, headers, status, answers }) => {
  const reply = await server.get(path, headers);
  expect(reply.status).toBe(status);
  if (reply.headers.location) expect(answers).toContain(reply.headers.location);
  else expect(reply.text).toContain(answers[0]);
});
