import { setTimeout as sleep } from 'node:timers/promises';
import { decodeSite, encodeSite, Protocol } from '@hdl/core';
import { expect, test } from 'vitest';
import { recordsOf } from '../support/batch.ts';
import { hdl, makeServer, startServer } from '../support/hdl.ts';
import {
  conditionOf,
  configure,
  contentOf,
  expectSameContent,
  groupPrimaries,
  makeLink,
  makeMirror,
  seededRandom,
  withStore,
} from '../support/replication.ts';
import { urlValue } from '../support/values.ts';

/** Primaries that reach each other only through links. The first has the data, and the others start from its dump. */
async function makeGroup(count) {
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
    if (server !== servers[0]) {
      expect(await hdl(['dumpfromprimary', server.dir, '--site', servers[0].dir])).toMatchObject({ status: 0 });
    }
    server.running = await startServer(server.dir);
    server.records = await recordsOf(server);
  }
  return servers;
}

async function put({ records }, handle, values) {
  const reply = await records.send({ kind: 'create', handle, values });
  if (reply.kind === 'refusal') await records.send({ kind: 'modifyValues', handle, values });
}

function setLinks(servers, isUp) {
  for (const { link } of servers) {
    link.isUp = isUp;
    link.cut();
  }
}

test('three primaries end up equal after random writes, kills, restarts and cut links', async () => {
  const random = seededRandom(Number(process.env.HDL_TEST_SEED ?? 2641));
  const pick = (items) => items[Math.floor(random() * items.length)];
  const servers = await makeGroup(3);
  configure(servers[2], { replication_pull_other_transactions: 'yes' });
  const unique = [];

  for (let step = 0; step < 400; step++) {
    const server = pick(servers);
    const [event, handle] = [random(), `12345/${pick(['a', 'A'])}${Math.floor(random() * 12)}`];
    if (step % 50 === 49) await server.running.stop('SIGKILL');
    else if (!server.running.running()) {
      if (event < 0.2) server.running = await startServer(server.dir);
    } else if (event < 0.06) setLinks([server], !server.link.isUp);
    else if (event < 0.12) await sleep(250);
    else if (event < 0.16) await server.records.send({ kind: pick(['home', 'unhome']), handle: '0.NA/999' });
    else if (event < 0.35) await server.records.send({ kind: 'delete', handle });
    else if (event < 0.85) await put(server, handle, [urlValue(step)]);
    else await server.records.create(`12345/ONCE${unique.push(step)}`, urlValue(step));
  }

  setLinks(servers, true);
  for (const server of servers) if (!server.running.running()) await startServer(server.dir);
  await expectSameContent(...servers);
  const names = Object.keys(await contentOf(servers[0]));
  expect(unique.length).toBeGreaterThan(20);
  expect(names.filter((name) => name.startsWith('12345/ONCE'))).toHaveLength(unique.length);
}, 240_000);

test('the last writer wins, a deletion stays, one source can relay all, and a dump undoes no change', async () => {
  const servers = await makeGroup(2);
  const [a, b] = servers;
  await a.records.create('12345/deleted', urlValue('first'));
  await expectSameContent(a, b);
  const mirror = await makeMirror(a, {
    replication_site_handle_value: '1:12345/SITES',
    replication_pull_other_transactions: 'yes',
  });
  await startServer(mirror.dir);
  await conditionOf(mirror, ({ lastCompleteAt }) => lastCompleteAt);

  setLinks(servers, false);
  await b.records.create('12345/BOTH', urlValue('earlier'));
  await b.records.send({ kind: 'modifyValues', handle: '12345/deleted', values: [urlValue('earlier')] });
  await sleep(5);
  await a.records.create('12345/both', urlValue('later'));
  await a.records.send({ kind: 'delete', handle: '12345/deleted' });
  await b.records.create('12345/unpulled', urlValue('unpulled'));

  await b.running.stop();
  setLinks([a], true);
  expect(await hdl(['dumpfromprimary', b.dir])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('has not pulled'),
  });
  await startServer(b.dir);
  setLinks(servers, true);
  await expectSameContent(a, b, mirror);
  expect(await b.records.read('12345/both')).toEqual([urlValue('later')]);
  expect(await b.records.read('12345/deleted')).toBeNull();
  expect(await a.records.read('12345/unpulled')).toEqual([urlValue('unpulled')]);
});
