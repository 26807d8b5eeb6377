// After a failure, a copy that has gone its own way must say so, and never pass for current.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSite } from '@hdl/client';
import { encodeSite, makeValue } from '@hdl/core';
import { restoreStore } from '@hdl/storage';
import { expect, test } from 'vitest';
import { recordsOf } from '../../../../test/support/batch.ts';
import { configOf } from '../../../../test/support/config.ts';
import { scratchFolder } from '../../../../test/support/hdl.ts';
import {
  conditionOf,
  dumpInto,
  expectSameAfterRound,
  groupPrimaries,
  makeMirror,
  startAndPull,
} from '../../../../test/support/replication.ts';
import { basic, restHelpers } from '../../../../test/support/rest.ts';
import {
  configure,
  editSite,
  makeServer,
  removeStore,
  runningServer,
  startServer,
} from '../../../../test/support/servers.ts';
import { fill, withStore } from '../../../../test/support/stores.ts';
import { grant, urlJson, urlValue } from '../../../../test/support/values.ts';

const expectToldToDump = (mirror) => expect(conditionOf(mirror).sources).toMatchObject([{ needsRedump: true }]);

async function catchUp(mirror, source) {
  const running = await startAndPull(mirror);
  await expectSameAfterRound(source, mirror);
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
  await startAndPull(heir);
  const records = await recordsOf(heir);
  for (const name of ['one', 'two']) await records.create(`12345/${name}`, urlValue(name));
  copyFileSync(join(heir.dir, 'siteinfo.json'), join(ahead.dir, 'txnsrcsv.json'));
  const running = await startAndPull(ahead);
  expectToldToDump(ahead);
  await running.stop();

  await dumpInto(ahead);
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
  const relayRunning = await startAndPull(relay);
  await catchUp(last, primary);
  await Promise.all([running.stop(), relayRunning.stop()]);

  removeStore(primary.dir);
  copyFileSync(older, store);
  await startServer(primary.dir);
  await dumpInto(relay);
  await startAndPull(relay);
  const lastRunning = await startAndPull(last);
  expectToldToDump(last);
  await lastRunning.stop();

  await dumpInto(last);
  await (await recordsOf(primary)).create('12345/new', urlValue('new'));
  await relay.replication.pullNow();
  await catchUp(last, primary);
});

test("a mirror that is given its primary's backup does not go on from its own txnstat.dct", async () => {
  const primary = await runningServer();
  const backup = join(scratchFolder(), 'backup.sqlite');
  await withStore(primary.dir, (store) => store.checkpoint(backup));
  await (await recordsOf(primary)).create('12345/later', urlValue('later'));
  const mirror = await makeMirror(primary);
  await dumpInto(mirror);

  await restoreStore(configOf({}, mirror.dir), backup);
  await startAndPull(mirror);
  expect(conditionOf(mirror)).toMatchObject({ stale: true, sources: [{ needsRedump: true }] });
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
  const dump = (options?) => dumpInto(b, { site: a, ...options });
  await expect(dump({ serviceHandle: '12345/B' })).rejects.toThrow('12345/B lists none of the sites');
  await dump({ serviceHandle: '12345/A' });

  const running = await startAndPull(b);
  await (await recordsOf(b)).create('12345/unpulled', urlValue('unpulled'));
  await running.stop();
  await expect(dump()).rejects.toThrow('has not pulled');
  await dump({ merge: true });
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
  await startAndPull(mirror);
  await expectSameAfterRound(primary, mirror);

  const { root, anonymous } = await restHelpers(mirror);
  expect((await root('GET', '/api/history/12345/x')).text).toContain('private past');
  const headers = { authorization: basic(successor.id, successor.secret) };
  expect((await anonymous('GET', '/api/history/12345/x', { headers })).json.versions).toEqual([]);
});
