import { unlessAborted } from '../abort.ts';

interface Work<T> {
  readonly result: Promise<T>;
  readonly controller: AbortController;
  waiters: number;
}

/** Lets callers who want the same thing at the same time wait for one piece of work, which ends when the last gives up. */
export class SharedWork<T> {
  private readonly groups = new Map<string, Map<string, Work<T>>>();

  async join(group: string, key: string, start: (signal: AbortSignal) => Promise<T>, signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted();
    const works = this.groups.get(group) ?? new Map<string, Work<T>>();
    const work = works.get(key) ?? begin(start);
    this.groups.set(group, works.set(key, work));
    work.waiters++;
    try {
      return await unlessAborted(work.result, signal);
    } finally {
      if (--work.waiters === 0) {
        works.delete(key);
        if (works.size === 0 && this.groups.get(group) === works) this.groups.delete(group);
        if (signal?.aborted) work.controller.abort(signal.reason);
      }
    }
  }

  /** Later callers start afresh. */
  detach(group: string): void {
    this.groups.delete(group);
  }
}

function begin<T>(start: (signal: AbortSignal) => Promise<T>): Work<T> {
  const controller = new AbortController();
  return { result: start(controller.signal), controller, waiters: 0 };
}
