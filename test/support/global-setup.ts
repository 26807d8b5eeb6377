// Runs once, beside the workers. It hands them template directories and database servers, each made on the first
// request, so that a file which needs neither starts at once.
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { atExit, engines } from '../../scripts/databases.js';
import { TEMPLATE } from './template.ts';

/** No test kills these servers, so they need not wait for the disk. */
const WITHOUT_SYNC = { PostgreSQL: ['-c', 'fsync=off'], MariaDB: ['--innodb-flush-log-at-trx-commit=0'] };

const MEMORY_DISK = '/dev/shm';
const ROOM_NEEDED = 4 * 2 ** 30;

/** Stores wait for the disk at each commit, so the quick tests keep their files in memory where there is room. */
function makeRunFolder(project) {
  const { bavail = 0, bsize = 0 } = existsSync(MEMORY_DISK) ? statfsSync(MEMORY_DISK) : {};
  if (project.name !== 'quick' || bavail * bsize < ROOM_NEEDED) return mkdtempSync(join(tmpdir(), 'hdl-run-'));
  const folder = mkdtempSync(join(MEMORY_DISK, 'hdl-run-'));
  // PostgreSQL may run as another user.
  chmodSync(folder, 0o755);
  process.env.TMPDIR = folder;
  return folder;
}

export default async function setUp(project) {
  const folder = makeRunFolder(project);
  atExit(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  project.provide('runFolder', folder);
  const databaseServers = [];
  const makers = {
    async template(name) {
      const { setUpIndependentService } = await import('@hdl/directory');
      await setUpIndependentService(join(folder, name), TEMPLATE);
      return join(folder, name);
    },
    async database(engine) {
      const server = await engines[engine].start({ flags: WITHOUT_SYNC[engine] });
      databaseServers.push(server);
      return { port: server.port, folder: server.folder };
    },
  };

  const made = {};
  const dispenser = createServer(({ url }, response) => {
    const [, kind, name] = url.split('/');
    made[url] ??= makers[kind]?.(name) ?? Promise.reject(new Error(`There is no ${url}.`));
    made[url].then(
      (thing) => response.setHeader('connection', 'close').end(JSON.stringify(thing)),
      (error) => response.writeHead(500).end(error.stack),
    );
  }).listen(0, '127.0.0.1');
  await once(dispenser, 'listening');
  project.provide('sharedThings', `http://127.0.0.1:${dispenser.address().port}`);

  return async () => {
    dispenser.close();
    await Promise.all(databaseServers.map((server) => server.remove()));
  };
}
