// Servers that copy each other, ours or Handle.Net's.
import { once } from 'node:events';
import { copyFileSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { loadSite } from '@hdl/client';
import { decodeSite, encodeSite, foldCase, makeValue, Protocol, sortedByIndex } from '@hdl/core';
import { readServerDirectory } from '@hdl/directory';
import { dumpFromPrimary, EVERYTHING, feedsOf } from '@hdl/replication';
import { expect } from 'vitest';
import { recordsOf } from './batch.ts';
import { atEnd, freePorts } from './hdl.ts';
import { resolverFor } from './private-root.ts';
import { configure, editSite, makeServer, refusePassphrase, removeStore, startServer } from './servers.ts';
import { all, withStore } from './stores.ts';

export const identityOf = (server) => server.asAdmin.slice(2);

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

async function namesThatDiffer(first, others) {
  const differing = async (other) => {
    const [a, b] = [await contentOf(first), await contentOf(other).catch((error) => ({ [error.message]: true }))];
    return Object.keys({ ...a, ...b }).filter((name) => a[name] !== b[name]);
  };
  return (await Promise.all(others.map(differing))).flat();
}

/** Waits for servers that pull when their own timers say so. */
export async function expectSameContent(first, ...others) {
  await expect.poll(() => namesThatDiffer(first, others), { timeout: 60_000, interval: 300 }).toEqual([]);
}

/** Starts a server in this process and has it pull once. It gains `replication` and `stop`, and pulls only when told. */
export async function startAndPull(server, options?) {
  configure(server, { replication_start_time: '2999-01-01' });
  Object.assign(server, await startServer(server.dir, options));
  await server.replication.pullNow();
  return server;
}

/** One round on each server that pulls in this process, in the order given, must be enough. */
export async function expectSameAfterRound(first, ...others) {
  for (const { replication } of [first, ...others]) await replication?.pullNow();
  expect(await namesThatDiffer(first, others)).toEqual([]);
}

/** What the last round left in the status file. */
export const conditionOf = ({ dir }) => JSON.parse(readFileSync(join(dir, 'replication-status.json'), 'utf8'));

/** What `hdl dumpfromprimary` does. `site` is its --site. */
export async function dumpInto({ dir }, { site = undefined, ...options } = {}) {
  const resolver = site && resolverFor({ sites: [await loadSite(site.dir)] });
  const usual = { merge: false, resolver, askPassphrase: refusePassphrase, onProgress() {}, warn() {} };
  return dumpFromPrimary(readServerDirectory(dir), { ...usual, ...options });
}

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

/** Primaries that reach each other only through links. The first has the data, and the others start from its dump. */
export async function makeGroup(count, start) {
  const servers = await Promise.all(Array.from({ length: count }, () => makeServer()));
  const values = await groupPrimaries(servers);
  for (const [n, server] of servers.entries()) {
    server.link = await makeLink(server.port);
    const site = decodeSite(values[n].data);
    // The query port lets a server recognize its own entry.
    const interfaces = [
      { admin: true, query: true, protocol: Protocol.TCP, port: server.link.port },
      { admin: false, query: true, protocol: Protocol.UDP, port: server.port },
    ];
    values[n].data = encodeSite({ ...site, servers: [{ ...site.servers[0], interfaces }] });
  }
  await withStore(servers[0].dir, (store) =>
    store.write({ action: 'put', handle: '12345/SITES', values, author: 'test' }),
  );
  for (const server of servers) {
    if (server !== servers[0]) await dumpInto(server, { site: servers[0] });
    server.running = await start(server);
    server.records = await recordsOf(server);
  }
  return servers;
}

export function setLinks(servers, isUp) {
  for (const { link } of servers) {
    link.isUp = isUp;
    link.cut();
  }
}
