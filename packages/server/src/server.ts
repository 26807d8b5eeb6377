// Puts a server together from its directory, and takes it apart again.

import { setTimeout as sleep } from 'node:timers/promises';
import { type Clock, type ErrorLog, type Findings, HdlError } from '@hdl/core';
import type { AskPassphrase } from '@hdl/core/node';
import { type ListenerConfig, loadServerKeys, readServerDirectory, type ServerDirectory } from '@hdl/directory';
import { createReplication, type Replication } from '@hdl/replication';
import { lockServerDirectory, openStore } from '@hdl/storage';
import { explainBindFailure, findTakenPorts } from './bind-failures.ts';
import type { Listener, ServerContext } from './context.ts';
import { loadExtensions } from './extensions/index.ts';
import { createHttpListeners } from './http/index.ts';
import { openLogs } from './logs/index.ts';
import { RequestStats } from './logs/stats.ts';
import { createServerResolvers } from './resolvers.ts';
import type { ServerParts } from './service/parts.ts';
import { Service } from './service/service.ts';
import { watchStopFile } from './stop-file.ts';
import { VERSION } from './version.ts';
import { WireEndpoint } from './wire/endpoint.ts';
import { createTcpListener } from './wire/tcp.ts';
import { createUdpListener } from './wire/udp.ts';

export interface ServerOptions {
  /** Asked only for an encrypted key, in the order privkey.bin, serverCertificatePrivateKey.bin, replpriv.bin. */
  readonly askPassphrase: AskPassphrase;
  /** The client settings for the server's own look-ups. */
  readonly configDir?: string | undefined;
  /** Gets what is doubtful at the start. */
  readonly warn: (message: string) => void;
  /** Dates the changes, and with them history, pruning and replication. Time-outs keep to the system's clock. */
  readonly clock?: Clock | undefined;
}

export interface RunningServer {
  readonly listeners: readonly ListenerConfig[];
  readonly errorLog: ErrorLog;
  readonly service: Service;
  readonly replication: Replication;
  /** May be called twice. */
  stop(): Promise<void>;
  /** Shows that the server is ready, serves until the signal or until its stop file is deleted, and then stops it. */
  serveUntil(signal: AbortSignal): Promise<void>;
}

type Undo = () => unknown;

const STOP_PATIENCE_MS = 10_000;

export async function startServer(path: string, options: ServerOptions): Promise<RunningServer> {
  const directory = readServerDirectory(path);
  const undoSteps: Undo[] = [];
  const stop = async (): Promise<void> => {
    for (const undo of undoSteps.splice(0).reverse()) await undo();
  };
  let errorLog: ErrorLog | undefined;
  try {
    const parts = await openParts(directory, options, undoSteps);
    errorLog = parts.logs.errors;
    const serving = await serve(parts, options.askPassphrase, undoSteps);
    const log = errorLog;
    const serveUntil = async (signal: AbortSignal): Promise<void> => {
      await new Promise<void>((end) => {
        undoSteps.push(watchStopFile(directory.path, log, end));
        if (signal.aborted) end();
        signal.addEventListener('abort', () => end());
      });
      log.info(`Shutting down server at ${new Date().toISOString()}`);
      await stop();
    };
    return { ...serving, errorLog, stop, serveUntil };
  } catch (error) {
    errorLog?.error('The server did not start', error);
    await stop();
    throw error;
  } finally {
    for (const warning of new Set(directory.findings.warnings)) options.warn(warning);
  }
}

/** Notes a step's failure among the findings, so that the steps after it can name theirs too. */
async function noting<T>(findings: Findings, step: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof HdlError)) throw error;
    findings.problems.push(error.remedy ? `${error.message} ${error.remedy}` : error.message);
    return undefined;
  }
}

async function openParts(directory: ServerDirectory, options: ServerOptions, undoSteps: Undo[]): Promise<ServerParts> {
  const { findings } = directory;
  // A store opened on wrong settings could be the wrong store.
  const mayOpenStore = directory.storeFindings.problems.length === 0;
  undoSteps.push(lockServerDirectory(directory.path));
  const logs = openLogs(directory.logs);
  undoSteps.push(() => logs.close());
  logs.errors.info('Started new run.');
  logs.errors.info(`hdl version ${VERSION}`);

  const keys = await noting(findings, () => loadServerKeys(directory, options.askPassphrase));
  const warn = (message: string): void => logs.errors.warn(message);
  const store = mayOpenStore
    ? await noting(findings, () => openStore(directory.store, { warn, clock: options.clock }))
    : undefined;
  if (store) undoSteps.push(() => store.close());
  if (!keys || !store) {
    findings.problems.push(...(await findTakenPorts(directory)));
    for (const problem of findings.problems) logs.errors.error(problem);
    throw findings.asError();
  }

  const resolvers = createServerResolvers(directory, store, logs, options.configDir);
  undoSteps.push(() => [resolvers.resolver?.close(), resolvers.siteResolver?.close()]);
  return { directory, keys, store, logs, stats: new RequestStats(logs), ...resolvers };
}

async function serve(
  parts: ServerParts,
  askPassphrase: AskPassphrase,
  undoSteps: Undo[],
): Promise<Pick<RunningServer, 'listeners' | 'service' | 'replication'>> {
  const { directory, store, logs } = parts;
  const { findings } = directory;
  const replication = createReplication({ ...parts, errors: logs.errors }, askPassphrase);
  const service = new Service(parts, replication);
  const context: ServerContext = { ...parts, service, replication, wire: new WireEndpoint(parts, service) };
  const extensions = await loadExtensions(parts);
  undoSteps.push(() => extensions.stop());
  const listeners = [...createWireListeners(context), ...(await createHttpListeners(context, extensions.routes))];
  if (findings.problems.length > 0) findings.problems.push(...(await findTakenPorts(directory)));
  findings.throwIfProblems();

  await extensions.start();
  undoSteps.push(() => replication.stop());
  await replication.start();
  if (directory.site.primary && !store.readOnly && directory.type === 'server') {
    const home = (handle: string): Promise<unknown> =>
      store.write({ action: 'home', handle, author: 'auto_homed_prefixes' });
    for (const prefix of directory.settings.auto_homed_prefixes) if (!(await store.isHomed(prefix))) await home(prefix);
  }

  const open: Listener[] = [];
  undoSteps.push(() =>
    Promise.race([Promise.all(open.map((listener) => listener.close())), sleep(STOP_PATIENCE_MS, 0, { ref: false })]),
  );
  // A long dump is not waited for: its puller resumes it.
  undoSteps.push(() => replication.stop());
  for (const listener of listeners) {
    await listener.listen().then(
      () => open.push(listener),
      (error) => findings.problems.push(explainBindFailure(listener.config, error)),
    );
  }
  findings.throwIfProblems();
  for (const warning of new Set(findings.warnings)) logs.errors.warn(warning);
  return { listeners: open.map((listener) => listener.config), service, replication };
}

function createWireListeners(context: ServerContext): Listener[] {
  const { listeners } = context.directory;
  return [
    ...listeners.filter((config) => config.kind === 'udp').map((config) => createUdpListener(context, config)),
    ...listeners.filter((config) => config.kind === 'tcp').map((config) => createTcpListener(context, config)),
  ];
}
