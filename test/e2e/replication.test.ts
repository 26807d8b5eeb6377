import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { recordsOf } from '../support/batch.ts';
import { hdl } from '../support/hdl.ts';
import {
  conditionOf,
  groupPrimaries,
  identityOf,
  makeMirror,
  startAndPull,
  turnIntoMirror,
} from '../support/replication.ts';
import { configure, makeServer, runningServer } from '../support/servers.ts';
import { fill, namesIn, put, withStore } from '../support/stores.ts';
import { urlValue } from '../support/values.ts';

test('a mirror with handles but no position waits for dumpfromprimary', async () => {
  const primary = await runningServer();
  await (await recordsOf(primary)).create('12345/first', urlValue('first'));
  const mirror = turnIntoMirror(await makeServer(), primary);
  await fill(mirror.dir, 1);
  const running = await startAndPull(mirror);
  expect(conditionOf(mirror)).toMatchObject({ stale: true, sources: [{ needsRedump: true }] });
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

test('compare finds no difference between a primary and the mirror at an address', async () => {
  const primary = await runningServer();
  const mirror = await startAndPull(await makeMirror(primary));
  const compare = (...sites) => hdl(['compare', ...sites, ...identityOf(primary)]);
  expect(await compare(primary.dir, `127.0.0.1:${mirror.port}`)).toMatchObject({ status: 0, stdout: '' });
});

test('dumpfromprimary starts a new primary from the site and the service handle that it is given', async () => {
  const [a, b] = [await makeServer(), await makeServer()];
  const values = await groupPrimaries([a, b]);
  await withStore(a.dir, (store) =>
    Promise.all([put(store, '12345/SITES', values), put(store, '12345/B', [values[1]])]),
  );
  await startAndPull(a);
  const dump = (handle) => hdl(['dumpfromprimary', b.dir, '--site', a.dir, '--service-handle', handle]);
  expect(await dump('12345/B')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('lists none of the sites'),
  });
  expect((await dump('12345/SITES')).status).toBe(0);
  expect(await namesIn(b.dir)).toContain('12345/B');
});
