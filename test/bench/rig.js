// What the benchmarks share: the two servers behind one shape, test data, and the load generator. Linux only.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { randomBytes, sign } from 'node:crypto';
import { once } from 'node:events';
import {
  closeSync,
  copyFileSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { Agent, request } from 'node:https';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), 'hdl-bench-'));
const groups = new Set();
process.on('exit', () => {
  for (const group of groups) process.kill(-group, 'SIGKILL');
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

// Extra certificates double Node's start-up time, and are no part of a default set-up.
const { NODE_EXTRA_CA_CERTS, ...environment } = process.env;

export const hdl = {
  name: 'hdl',
  command: (...args) => [process.execPath, inProject('dist/hdl.js'), ...args],
  init: (dir, ...ports) =>
    hdl.command('setup-server', dir, '--yes', '--independent', '--prefix', '12345', '--address', '127.0.0.1', ...ports),
  server: (dir) => hdl.command('server', dir),
  batch: (dir, ...files) => hdl.command('genericbatch', ...files, '--site', dir),
};

// The launcher confines Handle.Net to loopback.
const launcher = inProject('../shared/tools/handle-net');
export const handleNet = {
  name: 'Handle.Net',
  init: (dir, ...ports) => [launcher, 'init', dir, ...ports],
  server: (dir) => [launcher, 'run', dir, 'server', dir],
  batch: (dir, ...files) => [launcher, 'run', dir, 'genericbatch', ...files],
};

export async function run([program, ...args]) {
  return (await promisify(execFile)(program, args, { env: environment, maxBuffer: 1 << 28 })).stdout;
}

export async function secondsOf(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

let nextPort = 20_000 + 10 * Math.floor(Math.random() * 1000);

export async function makeSite(software) {
  const [port, httpPort] = [nextPort++, nextPort++];
  const dir = join(scratch, `server-${port}`);
  await run(software.init(dir, '--port', `${port}`, '--http-port', `${httpPort}`));
  return { software, dir, port, httpPort };
}

export function edit({ dir }, name, pattern, replacement) {
  writeFileSync(join(dir, name), readFileSync(join(dir, name), 'utf8').replace(pattern, replacement));
}

export async function makeMirror(software, source) {
  const mirror = await makeSite(software);
  edit(mirror, 'siteinfo.json', /"primarySite": true/, '"primarySite": false');
  edit(mirror, 'config.dct', '"this_server_id"', '"replication_authentication" = "privatekey:300:12345/ADMIN" $&');
  copyFileSync(join(source.dir, 'siteinfo.json'), join(mirror.dir, 'txnsrcsv.json'));
  copyFileSync(join(source.dir, 'admpriv.bin'), join(mirror.dir, 'replpriv.bin'));
  return mirror;
}

/** Gives a function that sends a REST request, over connections that are kept, and gives the reply's JSON. */
export function restClient({ httpPort: port }) {
  const agent = new Agent({ keepAlive: true, rejectUnauthorized: false });
  return async (method, path, headers) => {
    const [response] = await once(request({ host: '127.0.0.1', port, agent, method, path, headers }).end(), 'response');
    return JSON.parse(Buffer.concat(await response.toArray()));
  };
}

export async function adminSession(site) {
  const [ask, key] = [restClient(site), await run(hdl.command('convert-key', join(site.dir, 'admpriv.bin')))];
  const { sessionId, nonce } = await ask('POST', '/api/sessions');
  const cnonce = randomBytes(16);
  const signature = sign('sha256', Buffer.concat([Buffer.from(nonce, 'base64'), cnonce]), key).toString('base64');
  const session = `Handle sessionId="${sessionId}"`;
  const proof = `id="300:12345/ADMIN", type="HS_PUBKEY", alg="SHA256", cnonce="${cnonce.toString('base64')}"`;
  await ask('PUT', '/api/sessions/this', { authorization: `${session}, ${proof}, signature="${signature}"` });
  return (method, path) => ask(method, path, { authorization: session });
}

/** Creates 12345/hFROM up to 12345/hTO, each with three values. */
export function writeBatch({ dir }, from, to) {
  const path = join(dir, `create-${from}.batch`);
  const file = openSync(path, 'w');
  let text = `AUTHENTICATE PUBKEY:300:12345/ADMIN\n${join(dir, 'admpriv.bin')}\n\n`;
  for (let n = from; n < to; n++) {
    text += `CREATE 12345/h${n}\n100 HS_ADMIN 86400 1110 ADMIN 300:111111111111:12345/ADMIN\n`;
    text += `1 URL 86400 1110 UTF8 https://example.org/items/${n}/page\n2 EMAIL 86400 1110 UTF8 curator@example.org\n\n`;
    if (text.length < 1 << 20) continue;
    writeSync(file, text);
    text = '';
  }
  writeSync(file, text);
  closeSync(file);
  return path;
}

const accepts = (port) =>
  new Promise((answer) => {
    const socket = connect(port, '127.0.0.1', () => answer(Boolean(socket.destroy())));
    socket.on('error', () => answer(false));
  });

function statusOf(pid) {
  const lines = readFileSync(`/proc/${pid}/status`, 'utf8').split('\n');
  return Object.fromEntries(lines.map((line) => line.split(/:\s+/)));
}

/** Handle.Net's JVM is the last descendant of its launcher. */
function lastDescendant(pid) {
  const [child] = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ');
  return child ? lastDescendant(child) : pid;
}

export async function start({ software, dir, port, httpPort }, { cores = '0', env = {} } = {}) {
  const startedAt = performance.now();
  const options = { detached: true, stdio: 'ignore', env: { ...environment, ...env } };
  const child = spawn('taskset', ['-c', cores, ...software.server(dir)], options);
  groups.add(child.pid);
  const ended = once(child, 'exit').then(() => groups.delete(child.pid));
  while (!((await accepts(port)) && (await accepts(httpPort)))) {
    if (child.exitCode !== null) throw new Error(`${software.name} did not start in ${dir}.`);
    await sleep(5);
  }
  const pid = lastDescendant(child.pid);
  const megabytes = (field) => Number.parseInt(statusOf(pid)[field], 10) / 1024;
  return {
    pid,
    startSeconds: (performance.now() - startedAt) / 1000,
    peakMegabytes: () => megabytes('VmHWM'),
    /** Resident memory less mapped files. */
    ownMegabytes: () => megabytes('RssAnon'),
    descriptors: () => readdirSync(`/proc/${pid}/fd`).length,
    async stop() {
      process.kill(-child.pid, 'SIGTERM');
      await ended;
    },
  };
}

const generator = join(scratch, 'load');
execFileSync('cc', ['-O2', '-o', generator, inProject('test/bench/load.c')]);

/** One run of the load generator on core 1. A wrong answer ends the benchmark. */
export async function load(site, mode, { seconds, handles, inFlight = 32 }) {
  const port = mode === 'rest' || mode === 'redirect' ? site.httpPort : site.port;
  const result = JSON.parse(
    await run(['taskset', '-c', '1', generator, ...[mode, port, seconds, handles, inFlight].map(String)]),
  );
  if (result.wrong > 0)
    throw new Error(`${site.software.name} gave ${result.wrong} wrong answers to ${mode} requests.`);
  return result;
}

/** The median of three runs, after a warm-up. */
export async function measure(site, mode, options) {
  await load(site, mode, { ...options, seconds: options.warmUp });
  const runs = [];
  for (let n = 0; n < 3; n++) runs.push(await load(site, mode, options));
  return Object.fromEntries(Object.keys(runs[0]).map((key) => [key, median(runs.map((result) => result[key]))]));
}

export function printTable(rows) {
  const [head, ...body] = rows.map((row) => `| ${row.join(' | ')} |`);
  console.log([head, `|${'---|'.repeat(rows[0].length)}`, ...body].join('\n'));
}

export const figure = (number) => (number === undefined ? '' : Number(number.toPrecision(3)).toLocaleString('en-US'));
