// Runs two servers on a three-node MariaDB Galera cluster on loopback, kills a node while both take writes, and looks
// for every acknowledged write.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createHandles, seedDatabase } from '../../scripts/services.js';
import { freePorts } from '../support/hdl.ts';
import { galeraLibrary, lacks } from '../support/needs.js';
import { launchServer, makeServer } from '../support/servers.ts';
import { ownDatabaseServer, sqlKeys } from '../support/stores.ts';

const HANDLES_PER_SERVER = 4000;

async function startNode(groupPort, firstGroupPort) {
  const [istPort, sstPort] = await freePorts(2);
  const options = [
    `gmcast.listen_addr=tcp://127.0.0.1:${groupPort}`,
    `ist.recv_addr=127.0.0.1:${istPort}`,
    'gcache.size=32M',
  ];
  const flags = [
    '--wsrep-on=ON',
    `--wsrep-provider=${galeraLibrary}`,
    `--wsrep-provider-options=${options.join(';')}`,
    `--wsrep-cluster-address=gcomm://${groupPort === firstGroupPort ? '' : `127.0.0.1:${firstGroupPort}`}`,
    `--wsrep-node-address=127.0.0.1:${groupPort}`,
    '--wsrep-sst-method=rsync',
    `--wsrep-sst-receive-address=127.0.0.1:${sstPort}`,
    '--binlog-format=ROW',
    '--innodb-autoinc-lock-mode=2',
  ];
  // Started by root, the rsync daemon of a joining node could not write its own folder.
  return ownDatabaseServer('MariaDB', { flags, ...(process.getuid() === 0 && { user: 'mysql' }) });
}

test.skipIf(lacks('Galera'))('no acknowledged write is lost with a Galera node', { timeout: 400_000 }, async () => {
  const [groupPorts, nodes] = [await freePorts(3), []];
  for (const groupPort of groupPorts) nodes.push(await startNode(groupPort, groupPorts[0]));
  // The last node outlives the kill, so the checks ask that one.
  const database = await nodes[2].createDatabase();
  expect(await database.run("SHOW STATUS LIKE 'wsrep_cluster_size'")).toMatchObject([{ Value: '3' }]);
  const directoryFor = async (order) => {
    const hosts = order.map((n) => `127.0.0.1:${nodes[n].port}`);
    const serverConfig = sqlKeys(database, { sql_url: `jdbc:mariadb://${hosts}/${database.name}` });
    return (await makeServer({ serverConfig })).dir;
  };
  const dirs = [await directoryFor([0, 2, 1]), await directoryFor([1, 2, 0])];
  await seedDatabase(dirs[0], { log: true });
  const servers = await Promise.all(dirs.map((dir) => launchServer(dir)));

  let isLoading = true;
  const load = Promise.all(dirs.map((dir) => createHandles(dir, HANDLES_PER_SERVER, dirs[0])));
  load.catch(() => {}).finally(() => (isLoading = false));
  const logged = async () => (await database.run('SELECT count(*) AS n FROM hdl_changes'))[0].n;
  while (isLoading && (await logged()) < HANDLES_PER_SERVER / 2) await sleep(50);
  await nodes[0].stop();
  const killedAfter = await logged();
  const acknowledged = await load;
  await Promise.all(servers.map(({ stop }) => stop()));

  await database.run('SET GLOBAL wsrep_sync_wait = 1');
  const rows = await database.run(
    "SELECT handle, count(*) AS n FROM handles WHERE handle <> '12345/ADMIN' GROUP BY handle",
  );
  const stored = new Set(rows.map(({ handle }) => String(handle)));
  const changes = await database.run('SELECT id, handle FROM hdl_changes ORDER BY id');
  const inLog = new Set(changes.map(({ handle }) => String(handle).toUpperCase()));
  expect({
    acknowledgedButMissing: acknowledged.flat().filter((handle) => !stored.has(handle.toUpperCase())),
    withValuesMissing: rows.filter(({ n }) => n !== 3),
    missingFromTheLog: [...stored].filter((handle) => !inLog.has(handle)),
    afterGapsInTheLog: changes.filter(({ id }, n) => n > 0 && id !== changes[n - 1].id + 1),
  }).toEqual({ acknowledgedButMissing: [], withValuesMissing: [], missingFromTheLog: [], afterGapsInTheLog: [] });
  for (const { length } of acknowledged)
    expect(length, 'each server went on after the kill').toBeGreaterThan(killedAfter);
});
