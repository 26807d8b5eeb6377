// Servers that copy each other, ours or Handle.Net's.
import { once } from 'node:events';
import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { loadSite } from '@hdl/client';
import { encodeSite, foldCase, makeValue, sortedByIndex } from '@hdl/core';
import { EVERYTHING, feedsOf } from '@hdl/replication';
import { openStore, storeConfigAt } from '@hdl/storage';
import { expect } from 'vitest';
import { atEnd, editConfig, freePorts, makeServer, until } from './hdl.ts';
import { resolverFor } from './private-root.ts';
import { all } from './stores.ts';
import { urlValue } from './values.ts';

export const configure = (server, keys) =>
  editConfig(server.dir, (config) => Object.assign(config.server_config, keys));
export const identityOf = (server) => server.asAdmin.slice(2);

export function editSite(dir, edit, name = 'siteinfo.json') {
  const site = JSON.parse(readFileSync(join(dir, name), 'utf8'));
  edit(site);
  writeFileSync(join(dir, name), JSON.stringify(site));
}

/** Lets a server pull as the administrator of `primary`, who then administers it too. */
export function pullAs(server, primary, keys = {}) {
  for (const name of ['replpriv.bin', 'admpriv.bin']) {
    if (server !== primary || name !== 'admpriv.bin')
      copyFileSync(join(primary.dir, 'admpriv.bin'), join(server.dir, name));
  }
  configure(server, { replication_authentication: 'privatekey:300:12345/ADMIN', replication_interval: '200', ...keys });
  return Object.assign(server, { admin: primary.admin });
}

export function turnIntoMirror(server, source, keys = {}) {
  editSite(server.dir, (site) => Object.assign(site, { primarySite: false }));
  copyFileSync(join(source.dir, 'siteinfo.json'), join(server.dir, 'txnsrcsv.json'));
  return pullAs(server, source, keys);
}

export function removeStore(dir) {
  for (const suffix of ['', '-wal', '-shm']) rmSync(join(dir, `handles.sqlite${suffix}`), { force: true });
}

/** A new and empty mirror that is not running yet. */
export async function makeMirror(source, keys = {}) {
  const mirror = turnIntoMirror(await makeServer(), source, keys);
  removeStore(mirror.dir);
  return mirror;
}

/** Makes the servers a group of primaries, and gives the values for 12345/SITES. */
export async function groupPrimaries(servers, keys = {}) {
  const values = [];
  for (const server of servers) {
    editSite(server.dir, (site) => Object.assign(site, { multiPrimary: true }));
    pullAs(server, servers[0], { replication_sites_handle: '12345/SITES', ...keys });
    values.push(makeValue(values.length + 1, 'HS_SITE', encodeSite(await loadSite(server.dir))));
  }
  return values;
}

export async function withStore(dir, work) {
  const store = await openStore(storeConfigAt(join(dir, 'handles.sqlite')));
  return work(store).finally(() => store.close());
}

export const fill = (dir, count, valuesOf = (n) => [urlValue(`https://example.org/${n}`)]) =>
  withStore(dir, (store) => {
    const put = (_, n) => store.write({ action: 'put', handle: `12345/h${n}`, values: valuesOf(n), author: 'test' });
    return Promise.all(Array.from({ length: count }, put));
  });

/** Pulls from each server of a site as its administrator. */
export async function feedsTo(server, { site = undefined, ...options } = {}) {
  const resolver = resolverFor({ sites: [] });
  const source = { name: 'sources', site: site ?? (await loadSite(server.dir)) };
  return feedsOf(source, {
    resolver,
    credentials: server.admin,
    share: EVERYTHING,
    timeoutMs: 0,
    warn() {},
    ...options,
  });
}

/** Every handle and homed prefix of a running site, private values and timestamps included. */
export async function contentOf(server) {
  const content = {};
  for (const feed of await feedsTo(server)) {
    for (const { kind, handle, values } of await all(feed.dump())) {
      if (kind === 'prefix') content[`homed ${foldCase(handle)}`] = true;
      if (kind === 'handle') content[foldCase(handle)] = JSON.stringify(sortedByIndex(values));
    }
  }
  return content;
}

export async function expectSameContent(first, ...others) {
  const patience = { timeout: 60_000, interval: 300 };
  const differing = async (other) => {
    const [a, b] = [await contentOf(first), await contentOf(other).catch((error) => ({ [error.message]: true }))];
    return Object.keys({ ...a, ...b }).filter((name) => a[name] !== b[name]);
  };
  await expect.poll(async () => (await Promise.all(others.map(differing))).flat(), patience).toEqual([]);
}

export const conditionOf = ({ dir }, fits = () => true) =>
  until(() => {
    const file = join(dir, 'replication-status.json');
    const condition = existsSync(file) && JSON.parse(readFileSync(file, 'utf8'));
    return condition && fits(condition.sources[0] ?? {}) && condition;
  }, `the replication status in ${dir}`);

/** A TCP link to a loopback port that a test can cut, or have stall once it has carried `allowance` bytes back. */
export async function makeLink(targetPort) {
  const [port] = await freePorts(1);
  const sockets = new Set();
  const link = {
    port,
    isUp: true,
    carried: 0,
    allowance: Number.POSITIVE_INFINITY,
    cut() {
      for (const socket of sockets) socket.destroy();
    },
  };
  const relay = createServer((near) => {
    if (!link.isUp) return near.destroy();
    const far = connect(targetPort, '127.0.0.1');
    for (const [socket, other] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(socket);
      socket.on('error', () => other.destroy()).on('close', () => sockets.delete(socket));
      socket.pipe(other);
    }
    near.on('close', () => far.destroy());
    far.on('data', (chunk) => {
      link.carried += chunk.length;
      if (link.carried > link.allowance) far.unpipe(near).pause();
    });
  }).listen(port, '127.0.0.1');
  await once(relay, 'listening');
  atEnd(() => {
    link.cut();
    relay.close();
  });
  return link;
}

/** The only way that the mirror then knows to its source. */
export function routeThrough(mirror, link) {
  const interfaces = [{ query: true, admin: true, protocol: 'TCP', port: link.port }];
  editSite(mirror.dir, (site) => Object.assign(site.servers[0], { interfaces }), 'txnsrcsv.json');
}

/** The same numbers from 0 to below 1 for the same seed. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}
