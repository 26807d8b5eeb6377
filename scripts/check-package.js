// Installs the tarball of `npm pack` outside the checkout, serves a batch with it, and uses the library with its types.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const ADDRESS = 'https://example.org/packed';
const BATCH = `AUTHENTICATE PUBKEY:300:12345/ADMIN
svr/admpriv.bin

CREATE 12345/packed
100 HS_ADMIN 86400 1110 ADMIN 300:111111111111:12345/ADMIN
1 URL 86400 1110 UTF8 ${ADDRESS}
`;
const PROGRAM = `import { createClient } from 'hdl';
import type { StorageModule } from 'hdl/storage';

export const storage: StorageModule = () => ({ prefixes: () => [], read: () => undefined });

const client = await createClient({ site: 'svr' });
const values = await client.resolve('12345/packed');
console.log(JSON.stringify(values));
client.close();

// @ts-expect-error Fails to compile if the types have decayed to "any".
export const misuse = () => client.resolve(1);
`;
const START_PATIENCE_MS = 60_000;

const root = fileURLToPath(new URL('..', import.meta.url));
const place = mkdtempSync(join(tmpdir(), 'hdl-package-'));
const installed = (name) => join(place, 'node_modules/.bin', name);
const run = (program, args, cwd = place) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

function install() {
  run('npm', ['pack', '--silent', '--pack-destination', place], root);
  const [tarball] = readdirSync(place);
  writeFileSync(join(place, 'package.json'), '{ "private": true, "type": "module" }');
  run('npm', ['install', '--no-audit', '--no-fund', `./${tarball}`]);
  assert.match(readFileSync(join(place, 'node_modules/hdl/dist/THIRD-PARTY-NOTICES.txt'), 'utf8'), /@oclif\/core/);
}

async function twoFreePorts() {
  const probes = [createServer().listen(0, '127.0.0.1'), createServer().listen(0, '127.0.0.1')];
  await Promise.all(probes.map((probe) => once(probe, 'listening')));
  const ports = probes.map((probe) => String(probe.address().port));
  await Promise.all(probes.map((probe) => once(probe.close(), 'close')));
  return ports;
}

async function whileServing(work) {
  const [port, httpPort] = await twoFreePorts();
  const service = ['--prefix', '12345', '--address', '127.0.0.1', '--port', port, '--http-port', httpPort];
  run(installed('hdl'), ['setup-server', 'svr', '--yes', '--independent', ...service]);
  const server = spawn(installed('hdl-server'), ['svr'], { cwd: place, stdio: ['ignore', 'ignore', 'inherit'] });
  const ended = once(server, 'close');
  try {
    const deadline = Date.now() + START_PATIENCE_MS;
    while (!existsSync(join(place, 'svr/delete_this_to_stop_server'))) {
      assert(server.exitCode === null && Date.now() < deadline, 'The installed server did not start.');
      await sleep(50);
    }
    await work(`http://127.0.0.1:${httpPort}`);
  } finally {
    server.kill();
    await ended;
  }
}

async function useService(url) {
  writeFileSync(join(place, 'handles.batch'), BATCH);
  assert.match(run(installed('hdl-genericbatch'), ['handles.batch', '--site', 'svr']), /==>SUCCESS/);
  assert.equal((await fetch(`${url}/12345/packed`, { redirect: 'manual' })).headers.get('location'), ADDRESS);

  writeFileSync(join(place, 'program.ts'), PROGRAM);
  const compiler = join(root, 'node_modules/typescript/bin/tsc');
  run(process.execPath, [compiler, '--strict', '--module', 'nodenext', '--target', 'es2022', 'program.ts']);
  assert(run(process.execPath, ['program.js']).includes(ADDRESS), 'The library did not resolve the handle.');
}

try {
  install();
  await whileServing(useService);
  console.log('The installed package serves a batch, and its library imports with types.');
} finally {
  rmSync(place, { recursive: true, force: true });
}
