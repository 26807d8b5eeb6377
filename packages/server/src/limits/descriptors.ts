import { readFileSync } from 'node:fs';
import type { ListenerConfig } from '@hdl/directory';
import { createComplainer } from '../logs/flood-guard.ts';
import type { ServerParts } from '../service/parts.ts';

const USUAL_CAPS = { udp: 0, tcp: 4096, http: 2048 };
/** For the store, the logs, database connections and the server's own requests. */
const RESERVED = 512;

/** Node has raised it as far as it may. Only Linux tells it. */
function descriptorLimit(): number {
  try {
    return Number(/^Max open files +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}

/** How many connections a port may hold, so that all ports together leave the process some descriptors. */
export function connectionCap(
  kind: ListenerConfig['kind'],
  all: readonly Pick<ListenerConfig, 'kind'>[],
  limit: number,
): number {
  const wanted = all.reduce((sum, listener) => sum + USUAL_CAPS[listener.kind], 0);
  const room = limit - Math.min(RESERVED, limit / 2);
  return Math.max(1, Math.floor(USUAL_CAPS[kind] * Math.min(1, room / wanted)));
}

export interface ConnectionLimit {
  readonly most: number;
  /** Says so in the error log, once a minute. */
  reached(): void;
}

export function connectionLimit({ directory, logs }: ServerParts, { kind, name }: ListenerConfig): ConnectionLimit {
  const limit = descriptorLimit();
  const most = connectionCap(kind, directory.listeners, limit);
  const remedy =
    most < USUAL_CAPS[kind]
      ? ` The process may open only ${limit} files: raise that (LimitNOFILE, ulimit -n) to allow more.`
      : '';
  const complain = createComplainer(logs.errors);
  return {
    most,
    reached: () =>
      complain(`${name} has reached its limit of ${most} connections, and closes some to make room.${remedy}`),
  };
}
