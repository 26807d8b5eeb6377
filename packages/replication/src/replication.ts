import type { Resolver } from '@hdl/client';
import type { ErrorLog, Refusal, ReplicationRequest } from '@hdl/core';
import type { AskPassphrase } from '@hdl/core/node';
import type { ServerDirectory, ServerKeys } from '@hdl/directory';
import { OWN_QUEUE, type Store } from '@hdl/storage';
import { settleRole } from './own-queue.ts';
import type { SourceStatus } from './pulling/condition.ts';
import { Puller } from './pulling/puller.ts';
import { loadCredentials } from './pulling/settings.ts';
import { StateFiles } from './pulling/state-files.ts';
import { Sender, type Streaming } from './serving/sender.ts';
import { Source, type Versions } from './serving/source.ts';
import { positionsToDct } from './streams/positions.ts';

const DAY_MS = 86_400_000;

interface ReplicationParts {
  readonly directory: ServerDirectory;
  readonly keys: ServerKeys;
  readonly store: Store;
  readonly resolver: Resolver | undefined;
  readonly errors: ErrorLog;
}

export interface ReplicationHealth {
  readonly stale: boolean;
  readonly sources: readonly SourceStatus[];
}

export interface Replication {
  /** The checks that come before authentication. */
  refusal(request: ReplicationRequest): Refusal | undefined;
  serve(request: ReplicationRequest, versions: Versions): Promise<Refusal | Streaming>;
  status(): Promise<object>;
  /** Must come before the server's first write. It waits for no source. */
  start(): Promise<void>;
  /** Also cuts off the streams being sent. May be called twice. */
  stop(): Promise<void>;
  /** Pulls once from every source, after any round that is under way. Failures show in `health`. */
  pullNow(): Promise<void>;
  health(): ReplicationHealth;
}

export function createReplication(parts: ReplicationParts, askPassphrase: AskPassphrase): Replication {
  const { directory, store, resolver, keys, errors } = parts;
  const { primary } = directory.site;
  const settings = directory.replication;
  const sender = new Sender(keys, errors, settings.timeoutMs);
  const source = new Source(directory, store, sender);
  const log = store.readOnly || directory.type === 'cache' ? undefined : store.log;
  let puller: Puller | undefined;
  let pruning: Promise<void> | undefined;
  let pruningTimer: NodeJS.Timeout | undefined;

  function prune(): void {
    const keepsNothing = !primary && !settings.relays;
    if (!keepsNothing && settings.daysToKeep === 0) return;
    pruning = log
      ?.pruneForPullers(store.clock() - (keepsNothing ? 0 : settings.daysToKeep * DAY_MS))
      .catch((error: unknown) => errors.error('The transaction log could not be pruned.', error));
  }

  async function start(): Promise<void> {
    const { pull, timeoutMs } = settings;
    if (!log) {
      if (pull) errors.warn('The store is read-only, so this server pulls nothing from its sources.');
      return;
    }
    const files = new StateFiles(directory);
    if (await settleRole(log, { primary, pulls: pull !== undefined }, errors)) files.forgetPositions();
    prune();
    pruningTimer = setInterval(prune, DAY_MS).unref();
    if (!pull) return files.forgetCondition();
    const credentials = await loadCredentials(pull, askPassphrase);
    const warn = (message: string): void => errors.warn(message);
    puller = new Puller({ directory, store, resolver, settings: pull, credentials, timeoutMs, warn }, errors);
    await puller.start();
  }

  async function stop(): Promise<void> {
    clearInterval(pruningTimer);
    sender.closeAll();
    await Promise.all([puller?.stop(), pruning]);
  }

  async function status(): Promise<object> {
    const own = primary && directory.store.log.servesPullers ? await store.log?.bounds(OWN_QUEUE) : undefined;
    const positions = settings.pull && (await store.log?.positions());
    return {
      latestTxnId: own?.newestId,
      replicationStatus: positions && positionsToDct(positions),
      ...puller?.health(),
    };
  }

  return {
    refusal: (request) => source.refusal(request),
    serve: (request, versions) => source.serve(request, versions),
    start,
    stop,
    status,
    pullNow: async () => puller?.pullNow(),
    health: () => puller?.health() ?? { stale: false, sources: [] },
  };
}
