// Installs the tarball of `npm pack` outside the checkout, runs the main job with it as a newcomer types it, and uses
// the library with its types. All of it runs on the Node that is first on the PATH, and needs the ports 2641 and 8000.
// Given the path of a tarball, it checks that one.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { makeRootlessHome } from '../test/support/home.js';

const ADDRESS = 'https://example.org/packed';
const BATCH = `AUTHENTICATE PUBKEY:300:12345/ADMIN
svr_1/admpriv.bin

CREATE 12345/packed
100 HS_ADMIN 86400 1110 ADMIN 300:111111111111:12345/ADMIN
1 URL 86400 1110 UTF8 ${ADDRESS}
`;
const PROGRAM = `import { createClient } from 'hdl';
import type { StorageModule } from 'hdl/storage';

export const storage: StorageModule = () => ({ prefixes: () => [], read: () => undefined });

const client = await createClient({ site: 'work/svr_1' });
const values = await client.resolve('12345/packed');
console.log(JSON.stringify(values));
client.close();

// @ts-expect-error Fails to compile if the types have decayed to "any".
export const misuse = () => client.resolve(1);
`;
const START_PATIENCE_MS = 60_000;

const root = fileURLToPath(new URL('..', import.meta.url));
const place = mkdtempSync(join(tmpdir(), 'hdl-package-'));
const run = (program, args, options = {}) =>
  execFileSync(program, args, { cwd: place, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], ...options });

const PATH = `${join(place, 'node_modules/.bin')}${delimiter}${process.env.PATH}`;
const env = { ...process.env, ...makeRootlessHome(place), PATH, HDL_CONFIG_DIR: undefined };
const asNewcomer = { cwd: join(place, 'work'), env };
const hdl = (...args) => run('hdl', args, asNewcomer);

const pack = () => run('npm', ['pack', '--silent', '--pack-destination', place], { cwd: root }).trim();

/** better-sqlite3 is compiled, where it would otherwise first try to download a build from outside the registry. */
function install() {
  const tarball = process.argv[2] ? resolve(process.argv[2]) : join(place, pack());
  writeFileSync(join(place, 'package.json'), '{ "private": true, "type": "module" }');
  run('npm', ['install', '--no-audit', '--no-fund', tarball], {
    env: { ...process.env, npm_config_build_from_source: 'true' },
  });
  assert.match(readFileSync(join(place, 'node_modules/hdl/dist/THIRD-PARTY-NOTICES.txt'), 'utf8'), /@oclif\/core/);
}

async function whileServing(work) {
  mkdirSync(asNewcomer.cwd);
  const server = spawn('hdl', ['server', './svr_1'], { ...asNewcomer, stdio: ['ignore', 'ignore', 'inherit'] });
  const ended = once(server, 'close');
  try {
    const deadline = Date.now() + START_PATIENCE_MS;
    while (!existsSync(join(asNewcomer.cwd, 'svr_1/delete_this_to_stop_server'))) {
      assert(server.exitCode === null && Date.now() < deadline, 'The installed server did not start.');
      await sleep(50);
    }
    await work();
  } finally {
    server.kill();
    await ended;
  }
}

async function runMainJob() {
  writeFileSync(join(asNewcomer.cwd, 'file.txt'), BATCH);
  assert.match(hdl('genericbatch', 'file.txt'), /==>SUCCESS/);
  assert.equal(hdl('dblist'), '12345/ADMIN\n12345/packed\n');
  assert.equal(run('hdl-dblist', [], asNewcomer), hdl('dblist'));
  const reply = await fetch('http://127.0.0.1:8000/12345/packed', { redirect: 'manual' });
  assert.equal(reply.headers.get('location'), ADDRESS);
}

function useLibrary() {
  writeFileSync(join(place, 'program.ts'), PROGRAM);
  const compiler = join(root, 'node_modules/typescript/bin/tsc');
  run('node', [compiler, '--strict', '--module', 'nodenext', '--target', 'es2022', 'program.ts']);
  assert(run('node', ['program.js'], { env }).includes(ADDRESS), 'The library did not resolve the handle.');
}

try {
  install();
  await whileServing(async () => {
    await runMainJob();
    useLibrary();
  });
  console.log(`On Node ${run('node', ['-v']).trim()} the installed package does the main job, and its library works.`);
} finally {
  rmSync(place, { recursive: true, force: true });
}
