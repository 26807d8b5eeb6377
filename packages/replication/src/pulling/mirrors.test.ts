import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSite } from '@hdl/client';
import { encodeSite, makeValue } from '@hdl/core';
import { beforeAll, describe, expect, test } from 'vitest';
import { recordsOf } from '../../../../test/support/batch.ts';
import {
  conditionOf,
  contentOf,
  dumpInto,
  expectSameAfterRound,
  makeMirror,
  startAndPull,
  turnIntoMirror,
} from '../../../../test/support/replication.ts';
import { editSite, makeServer, readLog, refusalToStart, runningServer } from '../../../../test/support/servers.ts';
import { withStore } from '../../../../test/support/stores.ts';
import { urlValue } from '../../../../test/support/values.ts';

describe('mirrors of one primary', () => {
  let primary;
  let records;
  beforeAll(async () => {
    primary = await runningServer();
    records = await recordsOf(primary);
    await records.create('12345/first', urlValue('first'), makeValue(300, 'HS_SECKEY', 'a:secret\n'));
  });

  test('a new one dumps, follows, refuses writes, reports, and is itself mirrored and copied', async () => {
    const mirror = await makeMirror(primary);
    const running = await startAndPull(mirror);
    await expectSameAfterRound(primary, mirror);
    const second = await makeMirror(mirror, { replication_pull_other_transactions: 'yes' });
    const secondRunning = await startAndPull(second);
    await expectSameAfterRound(primary, second);

    await records.create('12345/later', urlValue('later'));
    await records.send({ kind: 'home', handle: '0.NA/999' });
    await expectSameAfterRound(primary, mirror, second);
    const atMirror = await recordsOf(mirror);
    expect(await atMirror.send({ kind: 'delete', handle: '12345/later' })).toMatchObject({ code: 301 });
    expect(JSON.parse((await atMirror.read('0.SITE/status')).at(-1).data)).toMatchObject({
      replicationStatus: { sources: [{ last_txn_id: '5' }] },
      stale: false,
      sources: [{ name: '0:sources', lagSeconds: expect.any(Number), lastError: null }],
    });
    await expect(dumpInto(mirror)).rejects.toThrow('already running');

    await Promise.all([running.stop(), secondRunning.stop()]);
    expect(readFileSync(join(mirror.dir, 'txnstat.dct'), 'utf8')).toContain('"last_txn_id" = "5"');
    const copy = await makeMirror(primary);
    copyFileSync(join(mirror.dir, 'handles.sqlite'), join(copy.dir, 'handles.sqlite'));
    await records.send({ kind: 'delete', handle: '12345/later' });
    await records.send({ kind: 'unhome', handle: '0.NA/999' });
    const copyRunning = await startAndPull(copy);
    await expectSameAfterRound(primary, copy);
    await copyRunning.stop();
    expect(readLog(copy.dir, 'error')).not.toContain('first dump');
  });

  test('one on tables that Handle.Net filled goes on from txnstat.dct', async () => {
    const mirror = turnIntoMirror(await makeServer(), primary);
    await records.create('12345/after', urlValue('after'));
    const { latestTxnId } = JSON.parse((await records.read('0.SITE/status')).at(-1).data);
    const position = `{ "last_timestamp" = "1" "last_txn_id" = "${latestTxnId - 1}" }`;
    writeFileSync(join(mirror.dir, 'txnstat.dct'), `{ "sources" = ( ${position} ) }`);
    const running = await startAndPull(mirror);
    expect(conditionOf(mirror).sources).toMatchObject([{ lastError: null }]);
    await running.stop();
    await withStore(mirror.dir, async (store) => {
      expect([store.read('12345/after')?.handle, store.read('12345/first')]).toEqual(['12345/after', undefined]);
    });
  });

  test('one takes only its prefixes, from the site at one index of a handle', async () => {
    await records.create('12345/SITES', makeValue(7, 'HS_SITE', encodeSite(await loadSite(primary.dir))));
    const homeAndCreate = async (prefix) => {
      await records.send({ kind: 'home', handle: `0.NA/${prefix}` });
      await records.create(`${prefix}/x`, urlValue(prefix));
    };
    for (const prefix of ['12345.1', 'abc']) await homeAndCreate(prefix);
    const mirror = await makeMirror(primary, {
      replication_accept_prefixes: ['12345', 'Abc', 'def'],
      replication_site_handle_value: '7:12345/SITES',
    });
    const running = await startAndPull(mirror);
    expect(conditionOf(mirror).sources).toMatchObject([
      { name: '0:7:12345/SITES', lastCompleteAt: expect.any(String) },
    ]);
    for (const prefix of ['12345.2', 'def']) await homeAndCreate(prefix);
    await mirror.replication.pullNow();
    expect(Object.keys(await contentOf(mirror)).filter((name) => !name.startsWith('12345/'))).toEqual([
      'ABC/X',
      'DEF/X',
      ...['12345', 'ABC', 'DEF'].map((prefix) => `homed 0.NA/${prefix}`),
    ]);
    await running.stop();
  });

  test('every mistake in its settings is named at the start', async () => {
    const mirror = await makeMirror(primary, {
      replication_authentication: 'secretkey:300:12345/a:b',
      replication_start_time: 'noon',
    });
    rmSync(join(mirror.dir, 'txnsrcsv.json'));
    const reason = await refusalToStart(mirror.dir);
    for (const part of ['has no source', 'replsec.bin', '"replication_start_time"']) expect(reason).toContain(part);
    await expect(dumpInto(primary)).rejects.toThrow('pulls from no other server');
  });
});

test('a mirror pulls with a secret key, shows an outage, and is promoted while another mirror carries on', async () => {
  const primary = await runningServer({
    serverConfig: { replication_admins: ['300:12345/re:pl'], require_sessions: 'yes' },
  });
  const records = await recordsOf(primary);
  await records.create('12345/re:pl', makeValue(300, 'HS_SECKEY', 'secret\n'));
  const heir = await makeMirror(primary, { replication_authentication: 'secretkey:300:12345/re:pl' });
  writeFileSync(join(heir.dir, 'replsec.bin'), 'secret\n');
  const other = await makeMirror(primary);
  const [heirRunning, otherRunning] = [await startAndPull(heir), await startAndPull(other)];
  await expectSameAfterRound(primary, heir, other);

  await otherRunning.stop();
  await records.create('12345/missed', urlValue('missed'));
  await expectSameAfterRound(primary, heir);
  await primary.stop();
  await heir.replication.pullNow();
  expect(conditionOf(heir).sources[0].lastError).toContain('connection refused');
  await heirRunning.stop();

  editSite(heir.dir, (site) => Object.assign(site, { primarySite: true }));
  await startAndPull(heir);
  await (await recordsOf(heir)).create('12345/new', urlValue('new'));
  copyFileSync(join(heir.dir, 'siteinfo.json'), join(other.dir, 'txnsrcsv.json'));
  await startAndPull(other);
  await expectSameAfterRound(heir, other);
  expect(Object.keys(await contentOf(other))).toEqual(expect.arrayContaining(['12345/MISSED', '12345/NEW']));
});
