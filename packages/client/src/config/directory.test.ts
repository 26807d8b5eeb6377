import { join } from 'node:path';
import { encodeLocalInfo, encodeRootInfo, encodeSite, localInfoToJson, makeValue, siteToJson } from '@hdl/core';
import { expect, test, vi } from 'vitest';
import { scratchFolder } from '../../../../test/support/hdl.ts';
import { bootstrapFile, clientDirectory, resolverFor } from '../../../../test/support/private-root.ts';
import { holding, lookUp, scriptedServer, siteOn, siteValue } from '../../../../test/support/scripted-server.ts';
import { readBootstrap, rootKeysOf, sitesOf } from '../root/bootstrap.ts';
import { readLocalRoutes } from './directory.ts';

const [root, cache, a, b] = [1, 2, 3, 4].map((port) => siteOn(port));
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const sitesFor = (files, handle) => resolverFor({ configDir: clientDirectory(root, files) }).sitesFor(handle);
const entries = [
  { prefixes: ['0.na/abc', '0.NA/2'], site: a },
  { prefixes: ['0.NA/2'], site: b },
];
const resolver_site = encodeSite(cache);

test.each([
  { file: 'binary local_info', files: { local_info: encodeLocalInfo(entries) }, handle: 'ABC/x', sites: [a] },
  {
    file: 'JSON local_info',
    files: { local_info: JSON.stringify(localInfoToJson(entries)) },
    handle: '2/x',
    sites: [a, b],
  },
  {
    file: 'binary local_info.json',
    files: { 'local_info.json': encodeLocalInfo(entries) },
    handle: '2/x',
    sites: [a, b],
  },
  {
    file: 'local_nas',
    files: { resolver_site, local_nas: utf16(' 0.na/abc \r\n\r\n7\r\n') },
    handle: '7/x',
    sites: [cache],
  },
  {
    file: 'a star in local_nas',
    files: { resolver_site: JSON.stringify(siteToJson(cache)), local_nas: '*' },
    handle: '0.NA/5',
    sites: [cache],
  },
  { file: 'local_nas without a resolver', files: { local_nas: '*' }, handle: '0.NA/5', sites: [root] },
  {
    file: 'local_nas beside local_info',
    files: { resolver_site, local_nas: '0.NA/7', local_info: encodeLocalInfo(entries) },
    handle: '7/x',
    sites: [cache],
  },
  {
    file: 'local_info over local_nas',
    files: { resolver_site, local_nas: '0.NA/ABC', local_info: encodeLocalInfo(entries) },
    handle: 'abc/x',
    sites: [a],
  },
  {
    file: 'resolver_service over resolver_site',
    files: { resolver_site, resolver_service: encodeRootInfo([siteValue(1, b)]), local_nas: '*' },
    handle: '7/x',
    sites: [b],
  },
  {
    file: 'a local root',
    files: { local_info: encodeLocalInfo([{ prefixes: ['0.NA/0.NA'], site: a }]) },
    handle: '0.SERV/x',
    sites: [a],
  },
  {
    file: 'root_info alone',
    files: { bootstrap_handles: undefined, root_info: encodeRootInfo([siteValue(1, b)]) },
    handle: '0.NA/1',
    sites: [b],
  },
  {
    file: 'bootstrap_handles over root_info',
    files: { root_info: encodeRootInfo([siteValue(1, b)]) },
    handle: '0.NA/1',
    sites: [root],
  },
])('sites come from $file', async ({ files, handle, sites }) => {
  expect(await sitesFor(files, handle)).toEqual(sites);
});

test.each([
  { config: {}, sites: [root, a] },
  { config: { preferred_global_service_handle: '0.ghr/a' }, sites: [a] },
  { config: { preferred_root: '0.GHR/b' }, sites: [b] },
  { config: { preferred_global_service_handle: '0.GHR/none' }, sites: [root, a] },
])('the root sites follow $config', async ({ config, sites }) => {
  const bootstrap_handles = bootstrapFile({
    '0.NA/0.NA': [siteValue(1, root), makeValue(2, 'HS_SERV', '0.GHR/a')],
    '0.GHR/a': [siteValue(1, a)],
    '0.GHR/b': [siteValue(1, b)],
  });
  expect(await sitesFor({ bootstrap_handles, config: { ...config, auto_update_root_info: 'no' } }, '0.NA/1')).toEqual(
    sites,
  );
});

test.each([
  { files: { bootstrap_handles: '{"handles": ' }, complaint: /bootstrap_handles: This is not valid JSON/ },
  {
    files: { bootstrap_handles: bootstrapFile({ '0.0/0.0': [] }) },
    complaint: /bootstrap_handles: It names no root site/,
  },
  {
    files: { bootstrap_handles: bootstrapFile({ '0.NA/0.NA': [siteValue(1, root)] }) },
    complaint: /has no record 0.0\/0.0/,
  },
  { files: { bootstrap_handles: undefined, root_info: Buffer.alloc(3) }, complaint: /root_info: / },
  { files: { resolver_service: encodeRootInfo([]) }, complaint: /resolver_service: It holds no HS_SITE/ },
  { files: { resolver_site, local_nas: '0.NA/1\n0.NA/2 0.NA/3' }, complaint: /local_nas: Line 2/ },
  { files: { local_addresses: '127.0.0.1' }, complaint: /local_addresses: Line 1/ },
  { files: { config: { tcp_timeout: 'soon' } }, complaint: /config.dct, line \d+: "tcp_timeout"/ },
])('a bad file stops the client: $complaint', ({ files, complaint }) => {
  expect(() => resolverFor({ configDir: clientDirectory(root, files) })).toThrow(complaint);
});

test('a client directory that is named must exist', () => {
  expect(() => resolverFor({ configDir: join(scratchFolder(), 'typo') })).toThrow('typo does not exist');
});

test('local_addresses replaces an address, and trace_resolution shows it', async () => {
  const server = await scriptedServer(holding({}));
  const files = { local_addresses: '127.0.0.9\t127.0.0.1\r\n', config: { trace_resolution: 'yes' } };
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
  await resolverFor({ configDir: clientDirectory(siteOn(server.port, { address: '127.0.0.9' }), files) }).send(
    lookUp('0.NA/1'),
  );
  expect(printed.mock.calls[0][0]).toMatch(new RegExp(`^  sending HDL-UDP request .* to 127.0.0.1:${server.port}$`));
  printed.mockRestore();
});

test('a caching server does not take itself as its resolver', async () => {
  const server = await scriptedServer(holding({}));
  const configDir = clientDirectory(server.site, { resolver_site });
  expect((await resolverFor({ configDir, ownSite: cache }).send(lookUp('0.NA/1'))).code).toBe(100);
});

test('an empty directory, or one with an old copy of the public root, reads as the shipped root data', () => {
  const shipped = readBootstrap(scratchFolder(), true);
  const sites = sitesOf(shipped, '0.NA/0.NA');
  expect(new Set(sites.map(({ servers }) => servers[0].address)).size).toBeGreaterThanOrEqual(13);
  expect(rootKeysOf(shipped)).toHaveLength(1);
  const old = clientDirectory(root, {
    bootstrap_handles: undefined,
    root_info: encodeRootInfo([siteValue(1, sites[0])]),
  });
  expect(readBootstrap(old, true)).toEqual(shipped);
});

test('local_info may name one prefix very often', () => {
  const local_info = JSON.stringify(localInfoToJson([{ prefixes: Array(400_000).fill('0.NA/2'), site: a }]));
  expect(readLocalRoutes(clientDirectory(root, { local_info })).byPrefix.get('0.NA/2').length).toBe(400_000);
});
