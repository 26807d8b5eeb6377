import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadSite } from '@hdl/client';
import { makeValue, Protocol, version } from '@hdl/core';
import { describe, expect, test } from 'vitest';
import { recordsOf } from '../support/batch.ts';
import { fixture, hdl } from '../support/hdl.ts';
import { hasPeer, makePeerServer, peerTool, startPeerServer } from '../support/peer.ts';
import {
  expectSameContent,
  feedsTo,
  groupPrimaries,
  makeMirror,
  seededRandom,
  turnIntoMirror,
} from '../support/replication.ts';
import { editSite, makeServer, runningServer, startServer } from '../support/servers.ts';
import { all } from '../support/stores.ts';
import { urlValue } from '../support/values.ts';

async function changeMuch(records, round) {
  await records.create(`12345/Mixed-é${round}`, urlValue(round), makeValue(300, 'HS_SECKEY', 'secret'));
  await records.create(`12345/gone${round}`, urlValue(round));
  await records.send({ kind: 'modifyValues', handle: `12345/mixed-é${round}`, values: [urlValue('changed')] });
  await records.send({ kind: 'delete', handle: `12345/gone${round - 1}` });
  await records.send({ kind: 'home', handle: `0.NA/9.${round}` });
  await records.send({ kind: 'unhome', handle: `0.NA/9.${round - 1}` });
}

function giveDsaKey({ dir }) {
  for (const name of ['privkey.bin', 'pubkey.bin']) copyFileSync(fixture('samples/server-v7', name), join(dir, name));
  const { publicKey } = JSON.parse(readFileSync(fixture('samples/server-v7/siteinfo.json'), 'utf8')).servers[0];
  editSite(dir, (site) => Object.assign(site.servers[0], { publicKey }));
}

describe.skipIf(!hasPeer)('replication with Handle.Net', { timeout: 300_000 }, () => {
  test('its mirror follows our primary by every kind of stream, and our mirror follows that', async () => {
    const primary = await runningServer();
    const records = await recordsOf(primary);
    await changeMuch(records, 0);
    const mirror = turnIntoMirror(await makePeerServer(), primary);
    expect((await peerTool(primary.dir, ['dumpfromprimary', mirror.dir])).stdout).toContain('REDUMP FINISHED');
    const running = await startPeerServer(mirror.dir, primary.dir);
    // A Handle.Net mirror tells a puller to dump again if that met it in the middle of its very first transactions.
    await changeMuch(records, 1);
    await expectSameContent(primary, mirror);
    await sleep(2000);
    const ours = await makeMirror(mirror);
    await startServer(ours.dir);
    await expectSameContent(primary, mirror, ours);
    expect(await (await recordsOf(mirror)).read('12345/mixed-é0')).toContainEqual(urlValue('changed'));

    const only = (protocol, port) => (site) =>
      Object.assign(site.servers[0], { interfaces: [{ query: true, admin: true, protocol, port }] });
    const ways = [
      () => {},
      only('HTTP', primary.httpPort),
      only('HTTPS', primary.httpPort),
      (site) => only('TCP', primary.port)(Object.assign(site, { protocolVersion: '2.5' })),
    ];
    for (const [n, edit] of ways.entries()) {
      editSite(mirror.dir, edit, 'txnsrcsv.json');
      await sleep(1000);
      await changeMuch(records, n + 2);
      await expectSameContent(primary, mirror, ours);
    }
    await running.stop();
  });

  test.each(['RSA', 'DSA'])('we mirror its primary with an %s key, and its mirror follows ours', async (keyType) => {
    const primary = await makePeerServer();
    if (keyType === 'DSA') giveDsaKey(primary);
    const running = await startPeerServer(primary.dir);
    const records = await recordsOf(primary);
    await changeMuch(records, 0);
    const mirror = await makeMirror(primary);
    if (keyType === 'DSA') giveDsaKey(mirror);
    await startServer(mirror.dir);
    await expectSameContent(primary, mirror);

    const site = await loadSite(primary.dir);
    const [tcp, , http] = site.servers[0].interfaces;
    const dumpBy = async (offer, protocolVersion = site.protocolVersion) => {
      const [feed] = await feedsTo(primary, {
        site: { ...site, protocolVersion, servers: [{ ...site.servers[0], interfaces: [offer] }] },
      });
      return (await all(feed.dump())).filter(({ handle }) => handle);
    };
    const expected = await dumpBy(tcp);
    expect([await dumpBy(tcp, version(2, 5)), await dumpBy({ ...http, protocol: Protocol.HTTPS })]).toEqual([
      expected,
      expected,
    ]);

    const theirs = turnIntoMirror(await makePeerServer(), mirror, { replication_pull_other_transactions: 'yes' });
    expect((await peerTool(primary.dir, ['dumpfromprimary', theirs.dir])).stdout).toContain('REDUMP FINISHED');
    const theirsRunning = await startPeerServer(theirs.dir, primary.dir);
    await changeMuch(records, 1);
    await expectSameContent(primary, mirror, theirs);
    await Promise.all([running.stop(), theirsRunning.stop()]);
  });

  test('one primary of each kind converge, and go on doing so once theirs is migrated', async () => {
    const [theirs, ours] = [await makePeerServer(), await makeServer()];
    const sites = await groupPrimaries([theirs, ours]);
    const running = await startPeerServer(theirs.dir);
    const both = [await recordsOf(theirs), await recordsOf(ours)];
    await both[0].create('12345/SITES', ...sites);
    expect(await hdl(['dumpfromprimary', ours.dir, '--site', theirs.dir])).toMatchObject({ status: 0 });
    await startServer(ours.dir);

    const random = seededRandom(2641);
    // Handle.Net settles conflicts correctly only for handles in upper case.
    const contend = (records) => async (_, step) => {
      await sleep(step * 20);
      const [handle, values] = [`12345/H${Math.floor(random() * 8)}`, [urlValue(random())]];
      await records.send({
        kind: ['create', 'create', 'modifyValues', 'delete'][Math.floor(random() * 4)],
        handle,
        values,
      });
    };
    const writeOnBoth = async (round) => {
      await Promise.all(both.flatMap((records) => Array.from({ length: 80 }, contend(records))));
      for (const [n, records] of both.entries()) await records.create(`12345/ONLY${round}.${n}`, urlValue(n));
      await expectSameContent(theirs, ours);
    };
    await writeOnBoth(0);

    const migration = await hdl(['migrate', theirs.dir, ...theirs.asAdmin.slice(2)]);
    expect(migration, migration.stderr).toMatchObject({ status: 0 });
    await running.stop();
    await startServer(theirs.dir);
    both[0] = await recordsOf(theirs);
    await writeOnBoth(1);
  });
});
