import { HdlError } from '@hdl/core';

export class TooBusyError extends HdlError {
  constructor() {
    super('TOO_BUSY', 'The server is too busy. Try again shortly.');
  }
}

interface Waiter {
  start(): void;
  refuse(error: TooBusyError): void;
}

/**
 * Bounds work that strangers can ask for: a few jobs run, some wait, and the rest are refused at once. Lanes take
 * turns, and the longest gives up its places first, so a flood in one lane does not shut out another.
 */
export class WorkQueue {
  private readonly lanes = new Map<string, Waiter[]>();
  private freeSlots: number;
  private freePlaces: number;

  constructor(limits: { readonly running: number; readonly waiting: number }) {
    this.freeSlots = limits.running;
    this.freePlaces = limits.waiting;
  }

  async run<T>(job: () => Promise<T>, lane = ''): Promise<T> {
    if (this.freeSlots > 0) this.freeSlots--;
    else await this.waitIn(lane);
    try {
      return await job();
    } finally {
      this.startNext();
    }
  }

  private waitIn(lane: string): Promise<void> {
    const own = this.lanes.get(lane) ?? [];
    if (this.freePlaces > 0) this.freePlaces--;
    else {
      let longest = own;
      for (const other of this.lanes.values()) if (other.length > longest.length) longest = other;
      if (longest.length <= own.length + 1) throw new TooBusyError();
      longest.pop()?.refuse(new TooBusyError());
    }
    this.lanes.set(lane, own);
    return new Promise((start, refuse) => own.push({ start, refuse }));
  }

  private startNext(): void {
    const [next] = this.lanes;
    if (!next) {
      this.freeSlots++;
      return;
    }
    const [lane, waiters] = next;
    waiters.shift()?.start();
    this.freePlaces++;
    this.lanes.delete(lane);
    if (waiters.length > 0) this.lanes.set(lane, waiters);
  }
}
