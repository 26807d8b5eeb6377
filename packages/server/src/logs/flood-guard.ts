import type { ErrorLog } from '@hdl/core';
import { LRUCache } from 'lru-cache';

const PERIOD_MS = 10_000;
export const MOST_ENTRIES_PER_PERIOD = 100;

/** A dead database or a stranger can cause an error for every request. This keeps them from filling the disk. */
export class FloodGuard {
  private readonly reportLeftOut: (count: number) => void;
  private entries = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(reportLeftOut: (count: number) => void) {
    this.reportLeftOut = reportLeftOut;
  }

  admit(write: () => void): void {
    this.timer ??= setTimeout(() => this.endPeriod(), PERIOD_MS).unref();
    if (++this.entries <= MOST_ENTRIES_PER_PERIOD) write();
  }

  endPeriod(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.entries > MOST_ENTRIES_PER_PERIOD) this.reportLeftOut(this.entries - MOST_ENTRIES_PER_PERIOD);
    this.entries = 0;
  }
}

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
