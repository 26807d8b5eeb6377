// After a failure, a copy that has gone its own way must say so, and never pass for current.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSite } from '@hdl/client';
import { encodeSite, makeValue } from '@hdl/core';
import { expect, test } from 'vitest';
import { recordsOf } from '../support/batch.ts';
import { hdl, makeServer, runningServer, scratchFolder, startServer } from '../support/hdl.ts';
import {
  conditionOf,
  configure,
  editSite,
  expectSameContent,
  fill,
  groupPrimaries,
  makeMirror,
  removeStore,
  withStore,
} from '../support/replication.ts';
import { restHelpers } from '../support/rest.ts';
import { grant, urlJson, urlValue } from '../support/values.ts';

const untilToldToDump = (mirror) => conditionOf(mirror, ({ needsRedump }) => needsRedump);

async function catchUp(mirror, source) {
  const running = await startServer(mirror.dir);
  await expectSameContent(source, mirror);
  await running.stop();
}

test('a mirror that was ahead of the promoted one must dump, however many writes that has taken since', async () => {
  const primary = await runningServer();
  const [heir, ahead] = await Promise.all([makeMirror(primary), makeMirror(primary)]);
  await catchUp(heir, primary);
  await (await recordsOf(primary)).create('12345/lost', urlValue('lost'));
  await catchUp(ahead, primary);
  await primary.stop();

  editSite(heir.dir, (site) => Object.assign(site, { primarySite: true }));
  await startServer(heir.dir);
  const records = await recordsOf(heir);
  for (const name of ['one', 'two']) await records.create(`12345/${name}`, urlValue(name));
  copyFileSync(join(heir.dir, 'siteinfo.json'), join(ahead.dir, 'txnsrcsv.json'));
  const running = await startServer(ahead.dir);
  await untilToldToDump(ahead);
  await running.stop();

  expect((await hdl(['dumpfromprimary', ahead.dir])).status).toBe(0);
  await records.create('12345/three', urlValue('three'));
  await catchUp(ahead, heir);
});

test('when a primary has gone back in its log, the mirror of its mirror must dump too', async () => {
  const primary = await makeServer();
  const [store, older] = [join(primary.dir, 'handles.sqlite'), join(scratchFolder(), 'older')];
  copyFileSync(store, older);
  await fill(primary.dir, 5);
  const running = await startServer(primary.dir);
  const relay = await makeMirror(primary);
  const last = await makeMirror(relay);
  const relayRunning = await startServer(relay.dir);
  await catchUp(last, primary);
  await Promise.all([running.stop(), relayRunning.stop()]);

  removeStore(primary.dir);
  copyFileSync(older, store);
  await startServer(primary.dir);
  expect((await hdl(['dumpfromprimary', relay.dir])).status).toBe(0);
  await startServer(relay.dir);
  const lastRunning = await startServer(last.dir);
  await untilToldToDump(last);
  await lastRunning.stop();

  expect((await hdl(['dumpfromprimary', last.dir])).status).toBe(0);
  await (await recordsOf(primary)).create('12345/new', urlValue('new'));
  await catchUp(last, primary);
});

test("a mirror that is given its primary's backup does not go on from its own txnstat.dct", async () => {
  const primary = await runningServer();
  const backup = join(scratchFolder(), 'backup.sqlite');
  await withStore(primary.dir, (store) => store.checkpoint(backup));
  await (await recordsOf(primary)).create('12345/later', urlValue('later'));
  const mirror = await makeMirror(primary);
  expect((await hdl(['dumpfromprimary', mirror.dir])).status).toBe(0);

  expect((await hdl(['dbtool', 'restore', mirror.dir, backup, '--yes'])).status).toBe(0);
  await startServer(mirror.dir);
  expect(await conditionOf(mirror)).toMatchObject({ stale: true, sources: [{ needsRedump: true }] });
});

test('a dump does not undo the writes of a primary that its source has never been able to read', async () => {
  const [a, b] = await Promise.all([makeServer(), makeServer()]);
  const values = await groupPrimaries([a, b]);
  configure(a, { replication_start_time: '2999-01-01' });
  await startServer(a.dir);
  const records = await recordsOf(a);
  await records.create('12345/SITES', ...values);
  await records.create('12345/A', makeValue(1, 'HS_SITE', encodeSite(await loadSite(a.dir))));
  await records.create('12345/B', makeValue(1, 'HS_SITE', encodeSite(await loadSite(b.dir))));
  const dump = (...flags) => hdl(['dumpfromprimary', b.dir, '--site', a.dir, ...flags]);
  expect(await dump('--service-handle', '12345/B')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('12345/B lists none of the sites'),
  });
  expect((await dump('--service-handle', '12345/A')).status).toBe(0);

  const running = await startServer(b.dir);
  await (await recordsOf(b)).create('12345/unpulled', urlValue('unpulled'));
  await running.stop();
  expect(await dump()).toMatchObject({ status: 1, stderr: expect.stringContaining('has not pulled') });
  expect((await dump('--no-delete')).status).toBe(0);
  expect(await withStore(b.dir, async (store) => store.read('12345/unpulled')?.handle)).toBe('12345/unpulled');
});

test('a mirror that missed a delete shows the earlier life of a handle only to those who could read it', async () => {
  const primary = await runningServer();
  const atPrimary = await restHelpers(primary);
  const [owner, successor] = [await atPrimary.makeUser(), await atPrimary.makeUser()];
  const mirror = await makeMirror(primary);
  await catchUp(mirror, primary);
  await atPrimary.put('12345/x', [{ ...urlJson('private past'), permissions: '1100' }, grant(owner)]);
  await catchUp(mirror, primary);
  await atPrimary.root('DELETE', '/api/handles/12345/x');
  await atPrimary.put('12345/x', [urlJson('new'), grant(successor)]);
  await startServer(mirror.dir);
  await expectSameContent(primary, mirror);

  const history = (flags) => hdl(['history', '12345/x', '--site', mirror.dir, ...flags.slice(2)]);
  expect((await history(primary.asAdmin)).stdout).toContain('private past');
  expect(await history(successor.flags)).toMatchObject({ status: 0, stdout: '' });
});
