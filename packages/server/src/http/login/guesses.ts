import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ResponseCode } from '@hdl/core';
import { LRUCache } from 'lru-cache';
import { senderOf } from '../../limits/senders.ts';
import { HttpRefusal } from '../http-refusal.ts';

const COST_OF_FAILURE_MS = 250;
const FREE_DEBT_MS = 10 * COST_OF_FAILURE_MS;
const MAX_WAIT_MS = 2000;
const MAX_GUESSERS = 20_000;
const TOO_MANY = new HttpRefusal(429, 'Too many logins have failed. Wait, and check the key.', ResponseCode.tooBusy);

export interface Guesser {
  readonly address: string;
  /** What a failure is a guess at: stored keys, or a search account. */
  readonly targets: readonly string[];
}

/**
 * Slows down whoever keeps failing to prove one key. Each failure adds to a debt that time pays off. It is counted for
 * each key and address, so that a stranger cannot lock the owner out, nor one stale password the other keys.
 */
export class Guesses {
  private readonly clearAt = new LRUCache<string, number>({ max: MAX_GUESSERS });

  async ration<T>(guesser: Guesser, attempt: () => Promise<T>, succeeded: (result: T) => boolean): Promise<T> {
    const keys = guesser.targets.map((target) => hash('sha256', `${senderOf(guesser.address)} ${target}`, 'base64'));
    this.waitOwed(keys);
    const result = await attempt();
    // Attempts made side by side all pass the first check. A right guess is held back like a wrong one, or it would show.
    const waitMs = this.waitOwed(keys);
    for (const key of succeeded(result) ? [] : keys)
      this.clearAt.set(key, performance.now() + this.debt(key) + COST_OF_FAILURE_MS);
    if (waitMs > 0) await sleep(waitMs);
    return result;
  }

  private debt(key: string): number {
    return Math.max(0, (this.clearAt.get(key) ?? 0) - performance.now());
  }

  private waitOwed(keys: readonly string[]): number {
    const waitMs = Math.max(0, ...keys.map((key) => this.debt(key))) - FREE_DEBT_MS;
    if (waitMs > MAX_WAIT_MS) throw TOO_MANY;
    return waitMs;
  }
}
