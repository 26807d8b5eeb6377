import type { ErrorLog } from '@hdl/core';
import { LRUCache } from 'lru-cache';

export type Complain = (message: string) => void;

const QUIET_MS = 60_000;
const MAX_LENGTH = 1000;

/** Anyone can resolve a faulty handle over and over, so each complaint about one is logged once a minute. */
export function createComplainer(log: ErrorLog): Complain {
  const recent = new LRUCache<string, true>({ max: 200, ttl: QUIET_MS });
  return (message) => {
    const line = message.slice(0, MAX_LENGTH);
    if (recent.has(line)) return;
    recent.set(line, true);
    log.warn(line);
  };
}
