import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { makeValue } from '@hdl/core';
import { expect, test } from 'vitest';
import { recordsOf } from '../support/batch.ts';
import { hdl, launchHdl } from '../support/hdl.ts';
import { asHandleNets, expectRefusal } from '../support/migration.ts';
import { contentOf, feedsTo, identityOf, seededRandom } from '../support/replication.ts';
import { makeServer, removeStore, startServer } from '../support/servers.ts';
import { all, fill, withStore } from '../support/stores.ts';
import { urlValue } from '../support/values.ts';

test('a migration that is killed at random moments is never served half done, and ends complete', async () => {
  const old = await makeServer();
  await fill(old.dir, 5000, (n) => [{ ...urlValue(n), timestamp: n }, makeValue(300, 'HS_SECKEY', `secret ${n}`)]);
  const dir = asHandleNets(old);
  const files = readdirSync(dir).filter((name) => name !== 'bdbje');
  const before = files.map((name) => readFileSync(join(dir, name)));
  await expectRefusal(dir);
  const running = await startServer(old.dir);
  const records = await recordsOf(old);
  const command = ['migrate', dir, ...identityOf(old)];

  const startedAt = performance.now();
  expect((await hdl(command)).status).toBe(0);
  const duration = performance.now() - startedAt;
  const random = seededRandom(2641);
  removeStore(dir);
  for (let kill = 0; kill < 8; kill++) {
    await records.send({ kind: 'delete', handle: `12345/h${kill}` });
    const migration = launchHdl(command);
    await sleep(random() * duration);
    await migration.stop('SIGKILL');
    // The file does not open unless the migration came to its end.
    const count =
      existsSync(join(dir, 'handles.sqlite')) && (await withStore(dir, (store) => store.count()).catch(() => 0));
    if (count) {
      expect(count).toBe(5000 - kill);
      removeStore(dir);
    } else await expectRefusal(dir);
  }
  expect(JSON.parse((await hdl([...command, '--json'])).stdout)).toEqual({
    finished: true,
    handles: 4993,
    prefixes: 1,
    lastTransactionId: 5010,
  });
  expect(await hdl(command)).toMatchObject({ status: 1, stderr: expect.stringContaining('already in use') });

  const content = await contentOf(old);
  await running.stop();
  await startServer(dir);
  expect(await contentOf(old)).toEqual(content);
  await (await recordsOf(old)).create('12345/next', urlValue('next'));
  const behind = { mode: 'ownQueue', position: { lastId: 5001, lastTime: 1 } };
  const ids = (await all((await feedsTo(old))[0].transactions(behind))).flatMap(({ id }) => id ?? []);
  expect(ids.slice(0, -1)).toEqual([5002, 5003, 5004, 5005, 5006, 5007, 5008, 5009, 5010]);
  expect(ids.at(-1)).toBeGreaterThan(5010);
  // The old server was not closed to writes, so a mirror may have had one more from it.
  const ahead = { mode: 'ownQueue', position: { lastId: 5011, lastTime: Date.now() } };
  expect((await all((await feedsTo(old))[0].transactions(ahead)))[0].needsRedump).toBe(true);
  expect(files.map((name) => readFileSync(join(dir, name)))).toEqual(before);
}, 240_000);
