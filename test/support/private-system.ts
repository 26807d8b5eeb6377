// A whole Handle System on loopback: a root, the services of two prefixes, a derived prefix and a caching server.
import { DEFAULT_FLAGS, expectReply, homeOnSite, loadSite } from '@hdl/client';
import { encodeGroup, Flag, makeValue } from '@hdl/core';
import { editConfig } from './hdl.ts';
import { clientDirectory, keyValue, resolverFor } from './private-root.ts';
import { newKey, siteValue } from './scripted-server.ts';
import { makeServer, startServer } from './servers.ts';
import { adminValue } from './values.ts';

export const link = makeValue(1, 'URL', 'https://example.org/');
export const owner = { handle: '0.NA/100', index: 300, key: newKey() };
export const member = { handle: '200/member', index: 300, secret: Buffer.from('a secret') };

export async function putOn(server, handle, values) {
  const options = { credentials: server.admin, flags: DEFAULT_FLAGS | Flag.overwrite | Flag.doNotRefer };
  expectReply(await server.direct.send({ kind: 'create', handle, values }, options), 'created');
}

async function start(server, configDir, ...prefixes) {
  Object.assign(server, await startServer(server.dir, { configDir }));
  for (const handle of prefixes)
    await homeOnSite(server.direct, server.site, { kind: 'home', handle }, { credentials: server.admin });
}

async function prepare(prefix, serverConfig = {}) {
  const server = await makeServer({ prefix, serverConfig });
  const site = await loadSite(server.dir);
  return { ...server, site, direct: resolverFor({ sites: [site] }) };
}

export async function startPrivateSystem() {
  const connected = { independent: 'no', allow_na_admins: 'yes' };
  const [root, first, second, cache] = await Promise.all([
    prepare('ROOT'),
    prepare('100', { ...connected, allow_recursion: 'yes' }),
    prepare('200', connected),
    prepare('CACHE'),
  ]);
  editConfig(cache.dir, (config) =>
    Object.assign(config, { server_type: 'cache', cache_config: { this_server_id: '1' } }),
  );
  const configDir = clientDirectory(root.site);
  await Promise.all([
    start(root, configDir, '0.NA/0.NA', '0.NA/0.0', '0.NA/0.SERV'),
    start(first, configDir, '0.NA/0.NA/100', '0.NA/300'),
    start(second, configDir, '0.NA/100.1'),
    start(cache, configDir),
  ]);
  const delegation = siteValue(2, first.site, 'HS_SITE.PREFIX');
  await putOn(root, '0.NA/100', [siteValue(1, first.site), delegation, adminValue(owner), keyValue(300, owner.key)]);
  await putOn(root, '0.NA/200', [makeValue(1, 'HS_SERV', '0.SERV/200'), adminValue(owner)]);
  await putOn(root, '0.SERV/200', [siteValue(1, second.site)]);
  await putOn(first, '0.NA/100.1', [siteValue(1, second.site), adminValue(owner)]);
  await putOn(first, '100/a', [link]);
  for (const handle of ['200/b', '100.1/c']) await putOn(second, handle, [link]);
  await putOn(second, '200/member', [makeValue(300, 'HS_SECKEY', member.secret)]);
  await putOn(second, '200/group', [makeValue(200, 'HS_VLIST', encodeGroup([member]))]);
  const xml =
    '<namespace><status>inactive</status><statusmsg>Closed.</statusmsg><contact>a@example.org</contact></namespace>';
  const namespace = makeValue(2, 'HS_NAMESPACE', xml);
  await homeOnSite(first.direct, first.site, { kind: 'home', handle: '0.NA/500' }, { credentials: first.admin });
  await putOn(root, '0.NA/500', [siteValue(1, first.site), namespace]);
  await putOn(root, '0.NA/501', [namespace]);
  return { root, first, second, cache, configDir };
}
