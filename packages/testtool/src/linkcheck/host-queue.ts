import { setTimeout as sleep } from 'node:timers/promises';

interface Host {
  lastTurn: Promise<unknown>;
  notBefore: number;
  waiting: number;
}

const MAX_CONNECTIONS = 16;
const MAX_IDLE_HOSTS = 10_000;

/** Gives each host one request at a time, with a pause between them. */
export class HostQueue {
  private readonly hosts = new Map<string, Host>();
  private readonly awaitingConnection: (() => void)[] = [];
  private connections = 0;
  private closed = false;

  constructor(private readonly pauseMs: number) {}

  /** `extraPauseMs` tells from a result how long the host wants to be left alone. */
  inTurn<T>(name: string, request: () => Promise<T>, extraPauseMs: (result: T) => number): Promise<T> {
    const host = this.hostNamed(name);
    host.waiting++;
    const turn = host.lastTurn.then(async () => {
      if (this.closed) throw new Error('The check has ended.');
      let pause = this.pauseMs;
      try {
        await sleep(Math.max(0, host.notBefore - Date.now()));
        const result = await this.withConnection(request);
        pause = Math.max(pause, extraPauseMs(result));
        return result;
      } finally {
        host.notBefore = Date.now() + pause;
        host.waiting--;
      }
    });
    host.lastTurn = Promise.allSettled([turn]);
    return turn;
  }

  /** Fails the requests that still wait for their turn. */
  close(): void {
    this.closed = true;
  }

  private hostNamed(name: string): Host {
    if (this.hosts.size > MAX_IDLE_HOSTS) {
      for (const [other, { waiting, notBefore }] of this.hosts) {
        if (waiting === 0 && notBefore < Date.now()) this.hosts.delete(other);
      }
    }
    const host = this.hosts.get(name) ?? { lastTurn: Promise.resolve(), notBefore: 0, waiting: 0 };
    this.hosts.set(name, host);
    return host;
  }

  private async withConnection<T>(request: () => Promise<T>): Promise<T> {
    if (this.connections < MAX_CONNECTIONS) this.connections++;
    else await new Promise<void>((resolve) => this.awaitingConnection.push(resolve));
    try {
      return await request();
    } finally {
      const next = this.awaitingConnection.shift();
      if (next) next();
      else this.connections--;
    }
  }
}
