// Server directories, and servers on them: in this process, or through the binary where a test needs that.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPrivateKeyFile } from '@hdl/core/node';
import { FileName } from '@hdl/directory';
import { startServer as startInProcess } from '@hdl/server';
import { expect, onTestFinished, vi } from 'vitest';
import { atEnd, editConfig, fixture, freePorts, launchHdl, scratchFolder, until } from './hdl.ts';
import { keyValue } from './private-root.ts';
import { shared } from './shared.ts';
import { change, put, withStore } from './stores.ts';
import { TEMPLATE } from './template.ts';
import { adminValue } from './values.ts';

/** Keys are slow to make, so directories are copies of a few templates. This many made in a row have different keys. */
const TEMPLATES = 4;
let made = 0;

export const configure = (server, keys) =>
  editConfig(server.dir, (config) => Object.assign(config.server_config, keys));

export function editSite(dir, edit, name = 'siteinfo.json') {
  const site = JSON.parse(readFileSync(join(dir, name), 'utf8'));
  edit(site);
  writeFileSync(join(dir, name), JSON.stringify(site));
}

export function removeStore(dir) {
  for (const suffix of ['', '-wal', '-shm']) rmSync(join(dir, `handles.sqlite${suffix}`), { force: true });
}

/** An independent loopback service that is not running yet. `serverConfig` is laid over its `server_config`. */
export async function makeServer({ prefix = TEMPLATE.prefix, serverConfig = {} } = {}) {
  const dir = join(scratchFolder(), 'svr');
  cpSync(await shared('template', made++ % TEMPLATES), dir, { recursive: true });
  const [port, httpPort] = await freePorts(2);
  const server = await describeServer({ dir, prefix, port, httpPort });
  const ownPorts = { [TEMPLATE.port]: port, [TEMPLATE.httpPort]: httpPort };
  editSite(dir, ({ servers }) => {
    for (const offer of servers[0].interfaces) offer.port = ownPorts[offer.port];
  });
  editConfig(dir, (config) => {
    for (const name of config.interfaces) {
      const listener = config[`${name}_config`];
      listener.bind_port = `${ownPorts[listener.bind_port]}`;
    }
  });
  if (prefix !== TEMPLATE.prefix) await changePrefix(server);
  configure(server, serverConfig);
  return server;
}

async function changePrefix({ dir, prefix, admin }) {
  const file = join(dir, FileName.config);
  writeFileSync(file, readFileSync(file, 'utf8').replaceAll(new RegExp(`(?<=[:/])${TEMPLATE.prefix}`, 'g'), prefix));
  removeStore(dir);
  await withStore(dir, async (store) => {
    await change(store, 'home', `0.NA/${prefix}`);
    await put(store, admin.handle, [adminValue(admin), keyValue(admin.index, admin.key)]);
  });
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

export const refusePassphrase = (file) => Promise.reject(new Error(`Nobody expected ${file} to be encrypted.`));

/** Serves in this process, and gives `{ service, replication, stop }`. Among the options are `clock` and `configDir`. */
export async function startServer(dir, options?) {
  const running = await startInProcess(dir, { askPassphrase: refusePassphrase, warn() {}, ...options });
  atEnd(running.stop);
  return running;
}

/** Runs `hdl server`, for its output, its signals, its memory, admin.html or the UDP addon. Gives what `launch` does. */
export const launchServer = (dir, options?) => untilReady(dir, () => launchHdl(['server', dir], options));

export async function runningServer({ start = startServer, prefix = undefined, serverConfig = {}, ...options } = {}) {
  const server = await makeServer({ prefix, serverConfig });
  return { ...server, ...(await start(server.dir, options)) };
}

/** What a server that must not start gives as the reason. */
export const refusalToStart = (dir) =>
  startServer(dir).then(
    () => expect.unreachable(`The server in ${dir} started.`),
    ({ message, remedy = '' }) => `${message}\n${remedy}`,
  );

/** A clock for a server, which moves a millisecond with each reading, and else only by `advance`. */
export function steppingClock(now = Date.now()) {
  return Object.assign(() => ++now, { advance: (ms) => (now += ms) });
}

/** Moves `Date` on for the rest of the test, and with it the time-outs of sessions in this process. */
export function skipTime(ms) {
  vi.setSystemTime(Date.now() + ms);
  onTestFinished(() => vi.useRealTimers());
}

export function readLog(dir, kind: 'access' | 'error') {
  const names = readdirSync(join(dir, 'logs')).filter((name) => name.startsWith(`${kind}.log`));
  return names.map((name) => readFileSync(join(dir, 'logs', name), 'utf8')).join('');
}

/** Handle.Net's own directory, with its placeholders still in, and no store yet. */
export function emptyDirectory() {
  const dir = join(scratchFolder(), 'svr_1');
  cpSync(fixture('samples/server-v9'), dir, { recursive: true });
  return dir;
}
