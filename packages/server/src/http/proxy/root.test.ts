// The proxy and templates on a server that asks a root: a private one, and one that never answers.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { siteFromJson } from '@hdl/core';
import { expect, test } from 'vitest';
import { atEnd, until } from '../../../../../test/support/hdl.ts';
import { clientDirectory } from '../../../../../test/support/private-root.ts';
import { linkTo, location, locations, namespace, proxyServer, TARGET } from '../../../../../test/support/proxy.ts';

const siteValue = (site) => ({ type: 'HS_SITE', data: { format: 'site', value: site } });

function serverUnder(rootSite, serverConfig = {}) {
  const configDir = clientDirectory(siteFromJson(rootSite), { config: { auto_update_root_info: 'no' } });
  const connected = { independent: 'no', template_ns_override: 'no', template_delimiter: '@', ...serverConfig };
  return proxyServer({ serverConfig: connected, configDir });
}

test('prefix records, templates, locations and handles come from other services', async () => {
  const root = await proxyServer({ prefix: '555', serverConfig: { auto_homed_prefixes: ['0.NA/0.NA', '0.NA/555'] } });
  const site = JSON.parse(readFileSync(join(root.dir, 'siteinfo.json'), 'utf8'));
  await root.store([siteValue(site)], '0.NA/0.NA');
  await root.store([siteValue(site)], '0.NA/555');
  await root.store([siteValue(site), namespace('<status>inactive</status>')], '0.NA/666');
  await root.store([linkTo('far')], '555/far');
  await root.store([locations([location('shared', 'id="s" weight="0"')])], '555/locs');
  await root.store(
    [{ type: 'T', data: `<template><value type="URL" data="${TARGET}/$0"/></template>` }],
    '555/library',
  );
  await root.store([namespace('<template delimiter="~" ref="1:555/library"/><locs>555/locs</locs>')], '0.NA/12345');
  const server = await serverUnder(site, { allow_recursion: 'yes' });

  expect(await server.follow('555/far')).toBe('far');
  expect(await server.follow('12345/any~part')).toBe('part');
  expect(await server.follow(`${await server.store([linkTo('a')])}?locatt=id:s`)).toBe('shared');
  expect((await server.get('666/x')).text).toContain('Inactive Namespace');
  expect((await server.get('99999/x')).status).toBe(404);
});

test('a silent root holds up no stored handle, and fails no template', async () => {
  const sockets = [];
  const silent = createServer((socket) => sockets.push(socket.on('error', () => {}).resume())).listen(0, '127.0.0.1');
  await once(silent, 'listening');
  atEnd(() => silent.close());
  const interfaces = [{ query: true, admin: true, protocol: 'TCP', port: silent.address().port }];
  const server = await serverUnder({ primarySite: true, servers: [{ serverId: 1, address: '127.0.0.1', interfaces }] });
  const handle = await server.store([linkTo('a')]);

  const order = [];
  const ask = async (path) => order.push(`${path}: ${await server.follow(path)}`);
  const waiting = ask(`${handle}@part`);
  await until(() => sockets.length > 0, 'the look-up of the prefix');
  await ask(handle);
  await waiting;
  expect(order).toEqual([`${handle}: a`, `${handle}@part: a`]);
  expect((await server.get('12345/absent')).status).toBe(404);
  expect(sockets).toHaveLength(1);
});
