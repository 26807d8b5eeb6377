import { readFile, rename, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { asInteger, asObject, codeOf, type ErrorLog, messageOf, parseJson } from '@hdl/core';
import { type ChangeLog, OWN_QUEUE } from '@hdl/storage';
import type { ChangeListener } from './types.ts';

const POLL_MS = 200;
const MAX_RETRY_MS = 60_000;
const CHANGES_PER_READ = 200;

/**
 * Tells one extension of each change by following the change log. So it also hears of what tools and replication wrote,
 * and of what happened while the server was down, and however slow it is, it delays no write and fills no buffer.
 */
export class ChangeFeed {
  private readonly log: ChangeLog;
  private readonly positionFile: string;
  private readonly listener: ChangeListener;
  private readonly errors: ErrorLog;
  private readonly stopping = new AbortController();
  /** The id of the last change that was delivered, for each queue. */
  private positions = new Map<string, number>();
  private running: Promise<void> | undefined;

  constructor(log: ChangeLog, positionFile: string, listener: ChangeListener, errors: ErrorLog) {
    this.log = log;
    this.positionFile = positionFile;
    this.listener = listener;
    this.errors = errors;
  }

  async start(): Promise<void> {
    const saved = await this.readPositions();
    for (const queue of await this.queues()) {
      const { newestId } = await this.log.bounds(queue);
      // A position beyond the end belongs to a log that has been replaced.
      this.positions.set(queue, Math.min(saved ? (saved.get(queue) ?? 0) : newestId, newestId));
    }
    await this.savePositions();
    this.running = this.follow();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.running;
  }

  private async follow(): Promise<void> {
    const { signal } = this.stopping;
    let pauseMs = POLL_MS;
    while (!signal.aborted) {
      try {
        let delivered = 0;
        for (const queue of await this.queues()) delivered += await this.deliver(queue);
        pauseMs = delivered > 0 ? 0 : POLL_MS;
      } catch (error) {
        pauseMs = Math.min(Math.max(2 * pauseMs, POLL_MS), MAX_RETRY_MS);
        this.errors.error(`A change was not taken, and is offered again in ${pauseMs} ms`, error);
      }
      await sleep(pauseMs, undefined, { signal }).catch(() => {});
    }
  }

  private async deliver(queue: string): Promise<number> {
    const position = this.positions.get(queue) ?? 0;
    const changes = await this.log.changesAfter(queue, position, CHANGES_PER_READ);
    if (changes.length === 0) return 0;
    if ((await this.log.bounds(queue)).completeAfterId > position) {
      this.errors.warn('Some changes cannot be told: they came in a dump or a backup, or have left the change log.');
    }
    try {
      for (const { id, handle, action, time } of changes) {
        if (this.stopping.signal.aborted) break;
        await this.listener({ handle, action, time });
        this.positions.set(queue, id);
      }
    } finally {
      await this.savePositions();
    }
    return changes.length;
  }

  private async queues(): Promise<string[]> {
    return [OWN_QUEUE, ...(await this.log.positions()).keys()];
  }

  private async readPositions(): Promise<Map<string, number> | undefined> {
    try {
      const saved = Object.entries(asObject(parseJson(await readFile(this.positionFile, 'utf8')), 'It'));
      return new Map(saved.map(([queue, id]) => [queue, asInteger(id, 'A position', -1, Number.MAX_SAFE_INTEGER)]));
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') {
        this.errors.warn(`${this.positionFile} cannot be read, so only new changes are told: ${messageOf(error)}`);
      }
      return undefined;
    }
  }

  private async savePositions(): Promise<void> {
    const draft = `${this.positionFile}.new`;
    await writeFile(draft, JSON.stringify(Object.fromEntries(this.positions)), { flush: true });
    await rename(draft, this.positionFile);
  }
}
