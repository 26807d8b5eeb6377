import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { recordsOf } from '../support/batch.ts';
import { launchHdl, until } from '../support/hdl.ts';
import {
  contentOf,
  expectSameContent,
  makeGroup,
  makeLink,
  routeThrough,
  seededRandom,
  setLinks,
  turnIntoMirror,
} from '../support/replication.ts';
import { configure, launchServer, makeServer, startServer } from '../support/servers.ts';
import { fill, withStore } from '../support/stores.ts';
import { urlValue } from '../support/values.ts';

async function put({ records }, handle, values) {
  const reply = await records.send({ kind: 'create', handle, values });
  if (reply.kind === 'refusal') await records.send({ kind: 'modifyValues', handle, values });
}

test('three primaries end up equal after random writes, kills, restarts and cut links', async () => {
  const random = seededRandom(Number(process.env.HDL_TEST_SEED ?? 2641));
  const pick = (items) => items[Math.floor(random() * items.length)];
  const servers = await makeGroup(3, ({ dir }) => launchServer(dir));
  configure(servers[2], { replication_pull_other_transactions: 'yes' });
  const unique = [];

  for (let step = 0; step < 400; step++) {
    const server = pick(servers);
    const [event, handle] = [random(), `12345/${pick(['a', 'A'])}${Math.floor(random() * 12)}`];
    if (step % 50 === 49) await server.running.stop('SIGKILL');
    else if (!server.running.running()) {
      if (event < 0.2) server.running = await launchServer(server.dir);
    } else if (event < 0.06) setLinks([server], !server.link.isUp);
    else if (event < 0.12) await sleep(250);
    else if (event < 0.16) await server.records.send({ kind: pick(['home', 'unhome']), handle: '0.NA/999' });
    else if (event < 0.35) await server.records.send({ kind: 'delete', handle });
    else if (event < 0.85) await put(server, handle, [urlValue(step)]);
    else await server.records.create(`12345/ONCE${unique.push(step)}`, urlValue(step));
  }

  setLinks(servers, true);
  for (const server of servers) if (!server.running.running()) await launchServer(server.dir);
  await expectSameContent(...servers);
  const names = Object.keys(await contentOf(servers[0]));
  expect(unique.length).toBeGreaterThan(20);
  expect(names.filter((name) => name.startsWith('12345/ONCE'))).toHaveLength(unique.length);
}, 240_000);

test('a dump survives a kill of either side, goes on where it was, and shows nothing before its end', async () => {
  const primary = await makeServer();
  await fill(primary.dir, 30_000);
  const primaryRunning = await launchServer(primary.dir);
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
