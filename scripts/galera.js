// Runs two servers on a three-node MariaDB Galera cluster on loopback, kills a node while both take writes, and looks
// for every acknowledged write. Needs a build, mariadbd, rsync and Galera (Debian's galera-4, or GALERA_LIBRARY).
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, startMariadb } from './databases.js';
import { createHandles, makeService, seedDatabase, startService } from './services.js';

const LIBRARY = process.env.GALERA_LIBRARY ?? '/usr/lib/galera/libgalera_smm.so';
const HANDLES_PER_SERVER = Number(process.argv[2] ?? 10_000);

async function startNode(groupPort, firstGroupPort) {
  const options = [
    `gmcast.listen_addr=tcp://127.0.0.1:${groupPort}`,
    `ist.recv_addr=127.0.0.1:${await freePort()}`,
    'gcache.size=32M',
  ];
  const flags = [
    '--wsrep-on=ON',
    `--wsrep-provider=${LIBRARY}`,
    `--wsrep-provider-options=${options.join(';')}`,
    `--wsrep-cluster-address=gcomm://${groupPort === firstGroupPort ? '' : `127.0.0.1:${firstGroupPort}`}`,
    `--wsrep-node-address=127.0.0.1:${groupPort}`,
    '--wsrep-sst-method=rsync',
    `--wsrep-sst-receive-address=127.0.0.1:${await freePort()}`,
    '--binlog-format=ROW',
    '--innodb-autoinc-lock-mode=2',
  ];
  // Started by root, the rsync daemon of a joining node could not write its own folder.
  return startMariadb({ flags, ...(process.getuid() === 0 && { user: 'mysql' }) });
}

async function tryCluster(nodes) {
  // The last node outlives the kill, so the checks ask that one.
  const database = await nodes[2].createDatabase();
  const [{ Value: size }] = await database.run("SHOW STATUS LIKE 'wsrep_cluster_size'");
  if (size !== '3') throw new Error(`The cluster has ${size} nodes.`);
  const settingsFor = (order) => {
    const hosts = order.map((n) => `127.0.0.1:${nodes[n].port}`);
    return { ...database.settings, sql_url: `jdbc:mariadb://${hosts}/${database.name}` };
  };
  const dirs = [await makeService(settingsFor([0, 2, 1])), await makeService(settingsFor([1, 2, 0]))];
  await seedDatabase(dirs[0], { log: true });
  const stops = await Promise.all(dirs.map(startService));

  let isLoading = true;
  const load = Promise.all(dirs.map((dir) => createHandles(dir, HANDLES_PER_SERVER, dirs[0])));
  load.catch(() => {}).finally(() => (isLoading = false));
  const logged = async () => (await database.run('SELECT count(*) AS n FROM hdl_changes'))[0].n;
  while (isLoading && (await logged()) < HANDLES_PER_SERVER / 2) await sleep(50);
  await nodes[0].stop();
  const killedAfter = await logged();
  const acknowledged = await load;
  await Promise.all(stops.map((stop) => stop()));
  return report(database, acknowledged, killedAfter);
}

async function report(database, acknowledged, killedAfter) {
  await database.run('SET GLOBAL wsrep_sync_wait = 1');
  const rows = await database.run(
    "SELECT handle, count(*) AS n FROM handles WHERE handle <> '12345/ADMIN' GROUP BY handle",
  );
  const stored = new Set(rows.map(({ handle }) => String(handle)));
  const changes = await database.run('SELECT id, handle FROM hdl_changes ORDER BY id');
  const inLog = new Set(changes.map(({ handle }) => String(handle).toUpperCase()));
  const faults = {
    'Acknowledged but missing': acknowledged.flat().filter((handle) => !stored.has(handle.toUpperCase())).length,
    'Records with values missing': rows.filter(({ n }) => n !== 3).length,
    'Records missing from the change log': [...stored].filter((handle) => !inLog.has(handle)).length,
    'Gaps in the change log': changes.filter(({ id }, n) => n > 0 && id !== changes[n - 1].id + 1).length,
  };
  const figures = {
    'Creates sent': 2 * HANDLES_PER_SERVER,
    'Stored when the node was killed': killedAfter,
    'Acknowledged by the server that lost its node': acknowledged[0].length,
    'Acknowledged by the other server': acknowledged[1].length,
    'Stored in the end': stored.size,
  };
  for (const [name, value] of Object.entries({ ...figures, ...faults })) console.log(`${name}: ${value}`);
  const bothWentOn = acknowledged.every(({ length }) => length > killedAfter);
  if (!bothWentOn) console.log('A server acknowledged too little to show that it went on after the kill.');
  return bothWentOn && Object.values(faults).every((count) => count === 0);
}

const nodes = [];
try {
  const firstGroupPort = await freePort();
  for (let n = 0; n < 3; n++) nodes.push(await startNode(n === 0 ? firstGroupPort : await freePort(), firstGroupPort));
  process.exitCode = (await tryCluster(nodes)) ? 0 : 1;
} finally {
  for (const node of nodes) await node.remove();
}
process.exit();
