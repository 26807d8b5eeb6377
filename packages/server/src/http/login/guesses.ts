import { hash } from 'node:crypto';
import { isIPv6 } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { foldCase, ResponseCode } from '@hdl/core';
import { LRUCache } from 'lru-cache';
import { HttpRefusal } from '../http-refusal.ts';

const COST_OF_FAILURE_MS = 250;
const FREE_DEBT_MS = 10 * COST_OF_FAILURE_MS;
const MAX_WAIT_MS = 2000;
const MAX_GUESSERS = 20_000;
const TOO_MANY = new HttpRefusal(429, 'Too many logins have failed. Wait, and check the key.', ResponseCode.tooBusy);

export interface Guesser {
  readonly address: string;
  readonly account: string;
}

/**
 * Slows down whoever keeps failing to prove one account. Each failure adds to a debt that time pays off. It is counted
 * per address, so that a stranger cannot lock the owner out.
 */
export class Guesses {
  private readonly clearAt = new LRUCache<string, number>({ max: MAX_GUESSERS });

  async ration<T>(guesser: Guesser, attempt: () => Promise<T>, succeeded: (result: T) => boolean): Promise<T> {
    const key = hash('sha256', `${network(guesser.address)} ${foldCase(guesser.account)}`, 'base64');
    this.waitOwed(key);
    const result = await attempt();
    // Attempts made side by side all pass the first check. A right guess is held back like a wrong one, or it would show.
    const waitMs = this.waitOwed(key);
    if (!succeeded(result)) this.clearAt.set(key, performance.now() + this.debt(key) + COST_OF_FAILURE_MS);
    if (waitMs > 0) await sleep(waitMs);
    return result;
  }

  private debt(key: string): number {
    return Math.max(0, (this.clearAt.get(key) ?? 0) - performance.now());
  }

  private waitOwed(key: string): number {
    const waitMs = this.debt(key) - FREE_DEBT_MS;
    if (waitMs > MAX_WAIT_MS) throw TOO_MANY;
    return waitMs;
  }
}

/** One IPv6 customer has a whole /64. */
function network(address: string): string {
  if (!isIPv6(address)) return address;
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups.slice(0, 4).join(':');
}
