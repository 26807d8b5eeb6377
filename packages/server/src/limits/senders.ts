import { isIPv6 } from 'node:net';
import { TooBusyError } from './work-queue.ts';

/** Who a limit counts against. One IPv6 customer has a whole /64. */
export function senderOf(address: string): string {
  if (!isIPv6(address)) return address;
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups.slice(0, 4).join(':');
}

/** Bounds the jobs that one sender has under way. Further ones are refused. */
export class SenderQuota {
  private readonly most: number;
  private readonly running = new Map<string, number>();

  constructor(most: number) {
    this.most = most;
  }

  async run<T>(sender: string, job: () => Promise<T>): Promise<T> {
    if (this.running.get(sender) === this.most) throw new TooBusyError();
    this.add(sender, 1);
    try {
      return await job();
    } finally {
      this.add(sender, -1);
    }
  }

  private add(sender: string, amount: number): void {
    const count = (this.running.get(sender) ?? 0) + amount;
    if (count > 0) this.running.set(sender, count);
    else this.running.delete(sender);
  }
}
