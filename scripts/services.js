// Loopback services of the built binary, for the scripts that try it on real databases.
import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { freePorts } from '../test/support/ports.js';
import { atExit } from './databases.js';

const BINARY = fileURLToPath(new URL('../dist/hdl.js', import.meta.url));
export const PREFIX = '12345';

export const hdl = (...args) => promisify(execFile)(process.execPath, [BINARY, ...args], { maxBuffer: 1 << 28 });

/** A server directory on SQLite, or with `sqlSettings` set up for that database and not yet seeded there. */
export async function makeService(sqlSettings) {
  const dir = mkdtempSync(join(tmpdir(), 'hdl-service-'));
  atExit(() => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }));
  const [port, httpPort] = await freePorts(2);
  const ports = ['--port', `${port}`, '--http-port', `${httpPort}`];
  await hdl('setup-server', dir, '--yes', '--independent', '--prefix', PREFIX, '--address', '127.0.0.1', ...ports);
  if (sqlSettings) useDatabase(dir, sqlSettings);
  return dir;
}

export function useDatabase(dir, sqlSettings) {
  const file = join(dir, 'config.dct');
  const pairs = Object.entries(sqlSettings).map(([key, value]) => `"${key}" = "${value}"`);
  const keys = `"storage_type" = "sql" "sql_settings" = { ${pairs.join(' ')} }`;
  writeFileSync(file, readFileSync(file, 'utf8').replace(/"server_config"\s*=\s*\{/, `$& ${keys}`));
}

/** Makes the tables, and copies into them the administrator and the prefix that set-up put in SQLite. */
export async function seedDatabase(dir, { log }) {
  await hdl('dbtool', 'create-tables', dir, ...(log ? ['--log'] : []));
  await hdl('dbtool', 'copy', join(dir, 'handles.sqlite'), dir);
}

/** Gives the function that stops it. */
export async function startService(dir) {
  const child = spawn(process.execPath, [BINARY, 'server', dir], { stdio: ['ignore', 'ignore', 'inherit'] });
  const ended = once(child, 'exit');
  atExit(() => child.kill('SIGKILL'));
  while (!existsSync(join(dir, 'delete_this_to_stop_server'))) {
    if (child.exitCode !== null) throw new Error(`The server in ${dir} did not start.`);
    await sleep(50);
  }
  return () => child.kill() && ended;
}

/** Creates handles of three values through the server in `dir`. Gives the names that it acknowledged. */
export async function createHandles(dir, count, keyDir = dir) {
  const blocks = Array.from({ length: count }, () => {
    const id = randomUUID();
    return `CREATE ${PREFIX}/${id}
100 HS_ADMIN 86400 1110 ADMIN 300:111111111111:${PREFIX}/ADMIN
1 URL 86400 1110 UTF8 https://repository.example.org/items/${id}
2 CHECKSUM 86400 1110 UTF8 ${randomUUID().replaceAll('-', '')}
`;
  });
  const [batch, log] = [join(dir, 'load.batch'), join(dir, 'load.log')];
  const login = `AUTHENTICATE PUBKEY:300:${PREFIX}/ADMIN\n${join(keyDir, 'admpriv.bin')}\n`;
  writeFileSync(batch, [login, ...blocks].join('\n'));
  // Status 1 only says that some were refused.
  await hdl('genericbatch', '--site', dir, batch, log).catch((error) => {
    if (error.code !== 1 || !existsSync(log)) throw error;
  });
  return [...readFileSync(log, 'utf8').matchAll(/^==>SUCCESS\[\d+\]: create:(.*)$/gm)].map(([, handle]) => handle);
}
