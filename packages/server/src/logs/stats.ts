import { OpCode } from '@hdl/core';
import type { ListenerConfig } from '@hdl/directory';
import type { AccessEntry, Logs } from './index.ts';

/** Counts every answered request, and logs it if its listener keeps an access log. */
export class RequestStats {
  readonly startedAt = Date.now();
  readonly requests = { resolution: 0, admin: 0, txn: 0, total: 0 };
  private readonly observers: ((entry: AccessEntry) => void)[] = [];
  private readonly logs: Logs;

  constructor(logs: Logs) {
    this.logs = logs;
  }

  record({ logAccesses }: ListenerConfig, entry: AccessEntry): void {
    const { opCode } = entry;
    this.requests.total++;
    if (opCode === OpCode.resolve) this.requests.resolution++;
    else if (opCode === OpCode.retrieveTransactions || opCode === OpCode.dump) this.requests.txn++;
    else if (opCode >= OpCode.create) this.requests.admin++;
    for (const observer of this.observers) observer(entry);
    if (logAccesses) this.logs.access(entry);
  }

  observe(observer: (entry: AccessEntry) => void): void {
    this.observers.push(observer);
  }
}
