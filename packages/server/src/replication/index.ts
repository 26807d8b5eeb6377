import { positionsToDct } from '@hdl/core/replication';
import { OWN_QUEUE } from '@hdl/storage';
import type { ServerParts } from '../context.ts';
import type { AskPassphrase } from '../directory/types.ts';
import type { ReplicationSource } from '../service/types.ts';
import type { SourceStatus } from './condition.ts';
import { settleRole } from './own-queue.ts';
import { Puller } from './puller.ts';
import { Sender } from './sender.ts';
import { loadCredentials, readReplicationSettings } from './settings.ts';
import { Source } from './source.ts';
import { StateFiles } from './state-files.ts';

export { dumpFromPrimary } from './dump-from-primary.ts';

const DAY_MS = 86_400_000;

type ReplicationParts = Pick<ServerParts, 'directory' | 'store' | 'resolver' | 'logs' | 'keys'>;

export interface ReplicationHealth {
  readonly stale: boolean;
  readonly sources: readonly SourceStatus[];
}

export interface Replication extends ReplicationSource {
  /** Must come before the server's first write. It waits for no source. */
  start(): Promise<void>;
  /** Also cuts off the streams being sent. May be called twice. */
  stop(): Promise<void>;
  health(): ReplicationHealth;
}

/** Reads its settings at once; what is wrong with them goes to the directory's findings. */
export function createReplication(parts: ReplicationParts, askPassphrase: AskPassphrase): Replication {
  const { directory, store, resolver, keys } = parts;
  const { errors } = parts.logs;
  const { primary } = directory.site;
  const settings = readReplicationSettings(directory);
  const sender = new Sender(keys, errors, settings.timeoutMs);
  const source = new Source(directory, store, settings, sender);
  const log = store.readOnly || directory.service.type === 'cache' ? undefined : store.log;
  let puller: Puller | undefined;
  let pruning: Promise<void> | undefined;
  let pruningTimer: NodeJS.Timeout | undefined;

  function prune(): void {
    const keepsNothing = !primary && !settings.relays;
    if (!keepsNothing && settings.daysToKeep === 0) return;
    pruning = log
      ?.pruneForPullers(Date.now() - (keepsNothing ? 0 : settings.daysToKeep * DAY_MS))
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
    const own = primary && settings.servesPullers ? await store.log?.bounds(OWN_QUEUE) : undefined;
    const positions = settings.pull && (await store.log?.positions());
    return {
      latestTxnId: own?.newestId,
      replicationStatus: positions && positionsToDct(positions),
      ...puller?.health(),
    };
  }

  return {
    refusal: (request) => source.refusal(request),
    serve: (request, call) => source.serve(request, call),
    start,
    stop,
    status,
    health: () => puller?.health() ?? { stale: false, sources: [] },
  };
}
