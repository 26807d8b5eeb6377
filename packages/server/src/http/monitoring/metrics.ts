// Loaded only when metrics are on.

import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { ServerContext } from '../../context.ts';
import { LOGGED_OP_CODES } from '../../service/operations.ts';
import { VERSION } from '../../version.ts';
import type { Health } from './health.ts';

const DURATION_BUCKETS = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];
const COUNT_LIFETIME_MS = 60_000;
const OPERATION_NAMES = new Map<number, string>(Object.entries(LOGGED_OP_CODES).map(([name, code]) => [code, name]));

export interface Metrics {
  readonly contentType: string;
  read(): Promise<string>;
}

export function startMetrics(context: ServerContext, health: Health): Metrics {
  const registry = new Registry();
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name, help, labelNames, registers: [registry] });
  collectDefaultMetrics({ register: registry });
  gauge('hdl_build_info', 'The version and the kind of storage.', 'version', 'storage').set(
    { version: VERSION, storage: context.store.name },
    1,
  );
  countRequests(context, registry);

  const up = gauge('hdl_storage_up', '1 if the storage answers and its last commit succeeded.');
  const checkTime = gauge('hdl_storage_check_seconds', 'How long the storage took to answer.');
  const handles = gauge('hdl_storage_handles', 'Stored handles, counted at most once a minute.');
  const lag = gauge('hdl_replication_lag_seconds', 'Time since this server was last level with a source.', 'source');
  const stale = gauge('hdl_replication_stale', '1 if this server is too far behind a source.');
  let countedAt = 0;

  async function read(): Promise<string> {
    const stopClock = checkTime.startTimer();
    const isUp = await health.isStorageUp();
    stopClock();
    up.set(Number(isUp));
    if (isUp && Date.now() - countedAt > COUNT_LIFETIME_MS) {
      countedAt = Date.now();
      // Not every storage can count, and the other figures matter more.
      handles.set(await context.store.count().catch(() => Number.NaN));
    }
    const replication = context.replication.health();
    stale.set(Number(replication.stale));
    lag.reset();
    for (const { name, lagSeconds } of replication.sources) lag.set({ source: name }, lagSeconds);
    return registry.metrics();
  }
  return { contentType: registry.contentType, read };
}

/** No label takes a value that a client chose, so the number of series is bounded. */
function countRequests({ stats }: ServerContext, registry: Registry): void {
  const requests = new Counter({
    name: 'hdl_requests_total',
    help: 'Answered requests.',
    labelNames: ['interface', 'operation', 'response_code'],
    registers: [registry],
  });
  const durations = new Histogram({
    name: 'hdl_request_duration_seconds',
    help: 'Time from the arrival of a request to its answer.',
    labelNames: ['interface'],
    buckets: DURATION_BUCKETS,
    registers: [registry],
  });
  stats.observe(({ kind, opCode, responseCode, startedAt }) => {
    const via = interfaceOf(kind);
    requests.inc({ interface: via, operation: OPERATION_NAMES.get(opCode) ?? 'other', response_code: responseCode });
    durations.observe({ interface: via }, (Date.now() - startedAt) / 1000);
  });
}

function interfaceOf(logKind: string): string {
  if (logKind.startsWith('UDP')) return 'udp';
  if (logKind.startsWith('TCP')) return 'tcp';
  return logKind === 'HTTP:HDLApi' ? 'rest' : logKind === 'HTTP:HDLProxy' ? 'proxy' : 'tunnel';
}
