// Runs the built binary. Folders and processes made here go away when the test file ends.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { formatDct } from '@hdl/core';
import { readDctFile, readPrivateKeyFile } from '@hdl/core/node';
import { afterAll } from 'vitest';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));
export const binary = join(projectRoot, 'dist/hdl.js');
export const fixture = (...path: string[]) => join(projectRoot, 'test/fixtures', ...path);

const cleanUps = [];
export const atEnd = (cleanUp) => cleanUps.push(cleanUp);
afterAll(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'hdl-test-'));
  atEnd(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

// Each worker walks a block of its own, so no port is given out again before its server has bound it. The blocks lie
// below the range that the system gives to outgoing connections.
const PORTS_PER_WORKER = 600;
const firstPort = 10_000 + (Number(process.env.VITEST_POOL_ID ?? 0) % 36) * PORTS_PER_WORKER;
let nextPort = Math.floor(Math.random() * PORTS_PER_WORKER);

export async function freePorts(count) {
  const ports = [];
  while (ports.length < count) {
    const port = firstPort + (nextPort++ % PORTS_PER_WORKER);
    const probe = createServer().listen(port, '127.0.0.1');
    if (await once(probe, 'listening').catch(() => false)) ports.push(port);
    await new Promise((closed) => probe.close(closed));
  }
  return ports;
}

export async function until(condition, what = 'a condition', patienceMs = 60_000) {
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline; await sleep(25)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** Starts any program. `ended` gives its status and output. */
export function launch(program, args, { input = '', env = {}, cwd = undefined } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, detached: true });
  const [stdout, stderr] = [[], []];
  child.stdout.on('data', (chunk) => stdout.push(chunk));
  child.stderr.on('data', (chunk) => stderr.push(chunk));
  child.stdin.on('error', () => {}).end(input);
  const output = () => {
    const bytes = Buffer.concat(stdout);
    return { bytes, stdout: bytes.toString(), stderr: Buffer.concat(stderr).toString() };
  };
  const ended = once(child, 'close').then(([status]) => ({ status, ...output() }));
  const running = () => child.exitCode === null && child.signalCode === null;
  const stop = (signal = 'SIGTERM') => {
    if (running()) process.kill(-child.pid, signal);
    return ended;
  };
  atEnd(() => stop('SIGKILL'));
  return { child, output, ended, running, stop };
}

export const launchHdl = (args, options?) => launch(process.execPath, [binary, ...args.map(String)], options);
export const hdl = (args, options?) => launchHdl(args, options).ended;

export function editConfig(dir, edit) {
  const config = readDctFile(join(dir, 'config.dct'));
  edit(config);
  writeFileSync(join(dir, 'config.dct'), formatDct(config));
}

/** An independent loopback service that is not running yet. `serverConfig` is laid over its `server_config`. */
export async function makeServer({ prefix = '12345', serverConfig = {} } = {}) {
  const dir = join(scratchFolder(), 'svr');
  const [port, httpPort] = await freePorts(2);
  const place = ['--prefix', prefix, '--address', '127.0.0.1', '--port', port, '--http-port', httpPort];
  const { status, stderr } = await hdl(['setup-server', dir, '--yes', '--independent', ...place]);
  if (status !== 0) throw new Error(`setup-server failed: ${stderr}`);
  editConfig(dir, (config) => Object.assign(config.server_config, serverConfig));
  return describeServer({ dir, prefix, port, httpPort });
}

export async function describeServer({ dir, prefix, port, httpPort }) {
  const keyFile = join(dir, 'admpriv.bin');
  return {
    dir,
    prefix,
    port,
    httpPort,
    url: `http://127.0.0.1:${httpPort}`,
    admin: { handle: `${prefix}/ADMIN`, index: 300, key: await readPrivateKeyFile(keyFile, undefined) },
    /** The flags that make a client command talk to this server as its administrator. */
    asAdmin: ['--site', dir, '--id', `300:${prefix}/ADMIN`, '--key', keyFile],
  };
}

/** Waits for the stop file, which a server writes last. */
export async function untilReady(dir, start) {
  const stopFile = join(dir, 'delete_this_to_stop_server');
  rmSync(stopFile, { force: true });
  const server = start();
  await until(() => existsSync(stopFile) || !server.running(), `the server in ${dir}`);
  if (!server.running()) throw new Error(`The server did not start: ${JSON.stringify((await server.ended).stderr)}`);
  return server;
}

export const startServer = (dir, options?) => untilReady(dir, () => launchHdl(['server', dir], options));

export async function runningServer(options?) {
  const server = await makeServer(options);
  return { ...server, ...(await startServer(server.dir)) };
}

export function readLog(dir, kind: 'access' | 'error') {
  const names = readdirSync(join(dir, 'logs')).filter((name) => name.startsWith(`${kind}.log`));
  return names.map((name) => readFileSync(join(dir, 'logs', name), 'utf8')).join('');
}
