import { setImmediate as nextTurn } from 'node:timers/promises';
import { StoreUnavailableError } from './errors.ts';

interface Waiting<Item, Result> {
  readonly item: Item;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/** Commits together the items that arrive in one turn of the event loop, or while the commit before is under way. */
export class GroupCommit<Item, Result> {
  private readonly commit: (items: Item[]) => Promise<Result[]>;
  private readonly maxGroup: number;
  private readonly waiting: Waiting<Item, Result>[] = [];
  private draining: Promise<void> | undefined;
  /** Set while the store has not taken a write since it last failed to. */
  failure: StoreUnavailableError | undefined;

  /** `commit` stores all of the items or none. */
  constructor(maxGroup: number, commit: (items: Item[]) => Promise<Result[]>) {
    this.maxGroup = maxGroup;
    this.commit = commit;
  }

  add(item: Item): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ item, resolve, reject });
      this.draining ??= this.drain();
    });
  }

  async idle(): Promise<void> {
    while (this.draining) await this.draining;
  }

  private async drain(): Promise<void> {
    while (this.waiting.length > 0) {
      await nextTurn();
      await this.settle(this.waiting.splice(0, this.maxGroup));
    }
    this.draining = undefined;
  }

  private async settle(group: Waiting<Item, Result>[]): Promise<void> {
    try {
      const results = await this.commit(group.map(({ item }) => item));
      for (const [n, result] of results.entries()) group[n]?.resolve(result);
    } catch (error) {
      if (error instanceof StoreUnavailableError) {
        this.failure = error;
        for (const { reject } of [...group, ...this.waiting.splice(0)]) reject(error);
      } else if (group.length === 1) {
        group[0]?.reject(error);
      } else {
        // One of them is at fault. Halving finds it in few commits, and keeps the order.
        await this.settle(group.slice(0, group.length >> 1));
        await this.settle(group.slice(group.length >> 1));
      }
    }
  }
}
