import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSite } from '@hdl/client';
import { encodeSite, makeValue } from '@hdl/core';
import { beforeAll, describe, expect, test } from 'vitest';
import { recordsOf } from '../support/batch.ts';
import { hdl, launchHdl, makeServer, readLog, runningServer, startServer, until } from '../support/hdl.ts';
import {
  conditionOf,
  configure,
  contentOf,
  editSite,
  expectSameContent,
  fill,
  identityOf,
  makeLink,
  makeMirror,
  routeThrough,
  turnIntoMirror,
  withStore,
} from '../support/replication.ts';
import { urlValue } from '../support/values.ts';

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
    const running = await startServer(mirror.dir);
    await expectSameContent(primary, mirror);
    const second = await makeMirror(mirror, { replication_pull_other_transactions: 'yes' });
    const secondRunning = await startServer(second.dir);
    await expectSameContent(primary, second);

    await records.create('12345/later', urlValue('later'));
    await records.send({ kind: 'home', handle: '0.NA/999' });
    await expectSameContent(primary, mirror, second);
    const atMirror = await recordsOf(mirror);
    expect(await atMirror.send({ kind: 'delete', handle: '12345/later' })).toMatchObject({ code: 301 });
    expect(JSON.parse((await atMirror.read('0.SITE/status')).at(-1).data)).toMatchObject({
      replicationStatus: { sources: [{ last_txn_id: '5' }] },
      stale: false,
      sources: [{ name: '0:sources', lagSeconds: expect.any(Number), lastError: null }],
    });
    expect(await hdl(['dumpfromprimary', mirror.dir])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('already running'),
    });

    await Promise.all([running.stop(), secondRunning.stop()]);
    expect(readFileSync(join(mirror.dir, 'txnstat.dct'), 'utf8')).toContain('"last_txn_id" = "5"');
    const copy = await makeMirror(primary);
    copyFileSync(join(mirror.dir, 'handles.sqlite'), join(copy.dir, 'handles.sqlite'));
    await records.send({ kind: 'delete', handle: '12345/later' });
    await records.send({ kind: 'unhome', handle: '0.NA/999' });
    const copyRunning = await startServer(copy.dir);
    await expectSameContent(primary, copy);
    await copyRunning.stop();
    expect(readLog(copy.dir, 'error')).not.toContain('first dump');
  });

  test('one with handles but no position waits for dumpfromprimary', async () => {
    const mirror = turnIntoMirror(await makeServer(), primary);
    await fill(mirror.dir, 1);
    const running = await startServer(mirror.dir);
    expect(await conditionOf(mirror)).toMatchObject({ stale: true, sources: [{ needsRedump: true }] });
    await running.stop();
    expect(readFileSync(join(mirror.dir, 'SERVER_NEEDS_REDUMP.txt'), 'utf8')).toContain('hdl dumpfromprimary');

    const holdsOwnHandle = () => withStore(mirror.dir, async (store) => Boolean(store.read('12345/h0')));
    configure(mirror, { replication_authentication: 'privatekey:301:12345/ADMIN' });
    expect(await hdl(['dumpfromprimary', mirror.dir])).toMatchObject({ status: 1, stdout: 'REDUMP FAILED\n' });
    configure(mirror, { replication_authentication: 'privatekey:300:12345/ADMIN' });
    expect(await holdsOwnHandle()).toBe(true);
    expect((await hdl(['dumpfromprimary', '-no-delete', mirror.dir])).status).toBe(0);
    expect(await holdsOwnHandle()).toBe(true);
    expect(await hdl(['dumpfromprimary', mirror.dir])).toMatchObject({
      status: 0,
      stdout: 'REDUMP FINISHED: 2 handles\n',
    });
    expect(await holdsOwnHandle()).toBe(false);
    expect(existsSync(join(mirror.dir, 'SERVER_NEEDS_REDUMP.txt'))).toBe(false);
  });

  test('one on tables that Handle.Net filled goes on from txnstat.dct', async () => {
    const mirror = turnIntoMirror(await makeServer(), primary);
    await records.create('12345/after', urlValue('after'));
    const { latestTxnId } = JSON.parse((await records.read('0.SITE/status')).at(-1).data);
    const position = `{ "last_timestamp" = "1" "last_txn_id" = "${latestTxnId - 1}" }`;
    writeFileSync(join(mirror.dir, 'txnstat.dct'), `{ "sources" = ( ${position} ) }`);
    const running = await startServer(mirror.dir);
    await conditionOf(mirror, ({ lastError }) => lastError === null);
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
    const running = await startServer(mirror.dir);
    await conditionOf(mirror, ({ name, lastCompleteAt }) => name === '0:7:12345/SITES' && lastCompleteAt);
    for (const prefix of ['12345.2', 'def']) await homeAndCreate(prefix);
    await until(async () => (await contentOf(mirror))['DEF/X'], 'the last handle');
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
    const { status, stderr } = await hdl(['server', mirror.dir]);
    expect(status).toBe(1);
    for (const part of ['has no source', 'replsec.bin', '"replication_start_time"']) expect(stderr).toContain(part);
    expect((await hdl(['dumpfromprimary', primary.dir])).stderr).toContain('pulls from no other server');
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
  const [heirRunning, otherRunning] = [await startServer(heir.dir), await startServer(other.dir)];
  await expectSameContent(primary, heir, other);

  await otherRunning.stop();
  await records.create('12345/missed', urlValue('missed'));
  await expectSameContent(primary, heir);
  const compare = (...sites) => hdl(['compare', ...sites, ...identityOf(primary)]);
  expect(await compare(primary.dir, `127.0.0.1:${heir.port}`)).toMatchObject({ status: 0, stdout: '' });
  await primary.stop();
  // A poll that the stop cuts off fails first, with another cause.
  const lastError = async () => (await conditionOf(heir)).sources[0].lastError;
  await expect.poll(lastError, { timeout: 60_000 }).toContain('connection refused');
  await heirRunning.stop();

  editSite(heir.dir, (site) => Object.assign(site, { primarySite: true }));
  await startServer(heir.dir);
  await (await recordsOf(heir)).create('12345/new', urlValue('new'));
  copyFileSync(join(heir.dir, 'siteinfo.json'), join(other.dir, 'txnsrcsv.json'));
  await startServer(other.dir);
  await expectSameContent(heir, other);
  expect(Object.keys(await contentOf(other))).toEqual(expect.arrayContaining(['12345/MISSED', '12345/NEW']));
});

test('a dump survives a kill of either side, goes on where it was, and shows nothing before its end', async () => {
  const primary = await makeServer();
  await fill(primary.dir, 30_000);
  const primaryRunning = await startServer(primary.dir);
  const mirror = turnIntoMirror(await makeServer(), primary);
  const link = await makeLink(primary.port);
  routeThrough(mirror, link);
  const staged = () =>
    withStore(mirror.dir, async ({ log }) => JSON.parse((await log.openDump()).progress ?? '{}').handles);
  const stallAfter = async (bytes) => {
    const before = (await staged()) ?? 0;
    link.allowance = link.carried + bytes;
    const dumping = launchHdl(['dumpfromprimary', mirror.dir]);
    await until(async () => link.carried > link.allowance && (await staged()) > before, 'a part of the dump');
    return dumping;
  };

  await (await stallAfter(700_000)).stop('SIGKILL');
  expect(await withStore(mirror.dir, (store) => store.count())).toBe(1);
  await (await recordsOf(primary)).send({ kind: 'delete', handle: '12345/h0' });
  const dumping = await stallAfter(700_000);
  await primaryRunning.stop('SIGKILL');
  link.cut();
  link.allowance = Number.POSITIVE_INFINITY;
  await startServer(primary.dir);
  // The count includes the handle that was deleted after it had been received: nothing was sent twice.
  expect(await dumping.ended).toMatchObject({ status: 0, stdout: 'REDUMP FINISHED: 30001 handles\n' });

  await startServer(mirror.dir);
  await expectSameContent(primary, mirror);
});
