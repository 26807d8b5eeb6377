import { OpCode } from '@hdl/core';
import type { AccessEntry } from './types.ts';

/** Hears of every answered request, whether or not its listener keeps an access log. */
export class RequestStats {
  readonly startedAt = Date.now();
  readonly requests = { resolution: 0, admin: 0, txn: 0, total: 0 };
  private readonly observers: ((entry: AccessEntry) => void)[] = [];

  record(entry: AccessEntry): void {
    const { opCode } = entry;
    this.requests.total++;
    if (opCode === OpCode.resolve) this.requests.resolution++;
    else if (opCode === OpCode.retrieveTransactions || opCode === OpCode.dump) this.requests.txn++;
    else if (opCode >= OpCode.create) this.requests.admin++;
    for (const observer of this.observers) observer(entry);
  }

  observe(observer: (entry: AccessEntry) => void): void {
    this.observers.push(observer);
  }
}
