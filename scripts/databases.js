// Throw-away PostgreSQL and MariaDB servers on loopback, for tests and scripts.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, closeSync, existsSync, mkdtempSync, openSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { freePorts } from '../test/support/ports.js';

const HOST = '127.0.0.1';
const USER = 'hdl';
const PASSWORD = 'test-password';
const START_PATIENCE_MS = 90_000;
const DEBIAN_POSTGRESQL = '/usr/lib/postgresql';

const cleanUps = [];
process.once('exit', () => {
  for (const cleanUp of cleanUps.reverse()) cleanUp();
});
export const atExit = (cleanUp) => cleanUps.push(cleanUp);

/** Debian keeps database servers off the PATH. Of several versions of PostgreSQL, the newest comes first. */
export function findProgram(name) {
  const versions = existsSync(DEBIAN_POSTGRESQL) ? readdirSync(DEBIAN_POSTGRESQL).sort((a, b) => b - a) : [];
  const offPath = ['/usr/sbin', ...versions.map((version) => join(DEBIAN_POSTGRESQL, version, 'bin'))];
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...offPath];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

export const hasPostgresql = Boolean(findProgram('postgres') && findProgram('initdb'));
export const hasMariadb = Boolean(findProgram('mariadbd') && findProgram('mariadb-install-db'));

function makeFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'hdl-database-'));
  // Started by root, PostgreSQL runs as another user.
  chmodSync(folder, 0o777);
  atExit(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** `run(database, sql, parameters)` gives rows as objects. */
function databasesOn({ scheme, port, run, mainDatabase }) {
  return {
    async createDatabase() {
      const name = `handles${randomBytes(6).toString('hex')}`;
      await run(mainDatabase, `CREATE DATABASE ${name}`);
      const url = `jdbc:${scheme}://${HOST}:${port}/${name}`;
      const settings = { sql_url: url, sql_login: USER, sql_passwd: PASSWORD };
      return { name, url, settings, run: (sql, parameters) => run(name, sql, parameters) };
    },
    run: (sql) => run(mainDatabase, sql),
  };
}

/** Starts a server program whose data is in place, and gives the ways to stop and start it. */
async function runServer(name, args, { port, folder, databases, stopSignal, account = {} }) {
  const log = join(folder, 'server.log');
  let child;
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const kill = () => child?.kill(stopSignal);
  atExit(kill);
  async function start() {
    const output = openSync(log, 'a');
    child = spawn(findProgram(name), args, { ...account, cwd: folder, stdio: ['ignore', output, output] });
    closeSync(output);
    for (const deadline = Date.now() + START_PATIENCE_MS; isRunning() && Date.now() < deadline; await sleep(50)) {
      if (await databases.run('SELECT 1').catch(() => false)) return;
    }
    kill();
    throw new Error(`${name} did not start:\n${readFileSync(log, 'utf8').slice(-2000)}`);
  }
  async function stop() {
    if (isRunning() && kill()) await once(child, 'exit');
  }
  async function remove() {
    await stop();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
  await start();
  return { ...databases, port, folder, start, stop, remove };
}

function reachPostgresql({ port, folder }) {
  async function run(database, sql, parameters) {
    const { default: pg } = await import('pg');
    const client = new pg.Client({ host: folder, port, user: USER, database });
    await client.connect();
    return (await client.query(sql, parameters).finally(() => client.end())).rows;
  }
  return databasesOn({ scheme: 'postgresql', port, run, mainDatabase: 'postgres' });
}

function reachMariadb({ port, folder }) {
  async function run(database, sql, parameters) {
    const { default: mysql } = await import('mysql2/promise');
    const socketPath = join(folder, 'socket');
    const connection = await mysql.createConnection({ socketPath, user: 'root', database, multipleStatements: true });
    return (await connection.query(sql, parameters).finally(() => connection.end()))[0];
  }
  return databasesOn({ scheme: 'mariadb', port, run, mainDatabase: 'mysql' });
}

/** PostgreSQL refuses to run as root. */
function unprivilegedAccount() {
  const idOfNobody = (flag) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return process.getuid?.() === 0 ? { uid: idOfNobody('-u'), gid: idOfNobody('-g') } : {};
}

/** `flags` are more options of postgres. */
export async function startPostgresql({ flags = [] } = {}) {
  if (!hasPostgresql) throw new Error('PostgreSQL is not installed. On Debian: apt-get install postgresql');
  const [folder, [port], account] = [makeFolder(), await freePorts(1), unprivilegedAccount()];
  const data = ['-D', join(folder, 'data')];
  const logins = [`--username=${USER}`, '--auth-local=trust', '--auth-host=scram-sha-256'];
  const setUp = [...data, ...logins, '--encoding=UTF8', '--no-locale', '--no-sync'];
  await promisify(execFile)(findProgram('initdb'), setUp, { ...account, cwd: folder });

  const args = [...data, '-h', HOST, '-p', `${port}`, '-k', folder, ...flags];
  const databases = reachPostgresql({ port, folder });
  const server = await runServer('postgres', args, { port, folder, databases, stopSignal: 'SIGINT', account });
  await server.run(`ALTER ROLE ${USER} PASSWORD '${PASSWORD}'`);
  return server;
}

/** `flags` are more options of mariadbd. */
export async function startMariadb({ flags = [], user = userInfo().username } = {}) {
  const [folder, [port]] = [makeFolder(), await freePorts(1)];
  const place = ['--no-defaults', `--datadir=${join(folder, 'data')}`, `--user=${user}`];
  const small = ['--innodb-log-file-size=16M', '--innodb-buffer-pool-size=64M'];
  const setUp = [...place, ...small, '--skip-test-db', '--auth-root-authentication-method=normal'];
  await promisify(execFile)(findProgram('mariadb-install-db'), setUp);

  const listening = [`--bind-address=${HOST}`, `--port=${port}`, `--socket=${join(folder, 'socket')}`];
  const args = [...place, ...small, ...listening, '--skip-name-resolve', ...flags];
  const databases = reachMariadb({ port, folder });
  const server = await runServer('mariadbd', args, { port, folder, databases, stopSignal: 'SIGKILL' });
  await server.run(`GRANT ALL ON *.* TO ${USER}@'${HOST}' IDENTIFIED BY '${PASSWORD}'`);
  return server;
}

/** `reach` takes the `port` and `folder` of a server that another process has started. */
export const engines = {
  PostgreSQL: { start: startPostgresql, reach: reachPostgresql },
  MariaDB: { start: startMariadb, reach: reachMariadb },
};
