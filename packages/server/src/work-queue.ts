import { HdlError } from '@hdl/core';

export class TooBusyError extends HdlError {
  constructor() {
    super('TOO_BUSY', 'The server is too busy. Try again shortly.');
  }
}

/** Bounds work that strangers can ask for: a few jobs run, some wait, and the rest are refused at once. */
export class WorkQueue {
  private readonly maxWaiting: number;
  private readonly waiting: (() => void)[] = [];
  private freeSlots: number;

  constructor(limits: { readonly running: number; readonly waiting: number }) {
    this.freeSlots = limits.running;
    this.maxWaiting = limits.waiting;
  }

  async run<T>(job: () => Promise<T>): Promise<T> {
    if (this.freeSlots > 0) this.freeSlots--;
    else if (this.waiting.length >= this.maxWaiting) throw new TooBusyError();
    else await new Promise<void>((start) => this.waiting.push(start));
    try {
      return await job();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.freeSlots++;
    }
  }
}
