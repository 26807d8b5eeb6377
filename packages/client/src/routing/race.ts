import { setMaxListeners } from 'node:events';
import { HdlError, ResponseCode } from '@hdl/core';
import { onAbort } from '../abort.ts';
import { describeEndpoint, type Endpoint } from '../transport/endpoint.ts';
import type { Ranking } from './ranking.ts';

const NEXT_SITE_MS = 300;
const NEXT_PROTOCOL_MS = 500;
/** However many sites there are, all have been tried on one protocol after this long. */
const PROTOCOL_ROUND_MS = 1800;
const MAX_FAILURES_NAMED = 6;
const ABANDONED = new Error('The attempt is no longer needed.');

export interface RaceRules<T> {
  attempt(endpoint: Endpoint, signal: AbortSignal): Promise<T>;
  /** For a result that another server may better, its response code. It is given if none does. */
  setback?(result: T): number | undefined;
  /** Gets a result that came too late. */
  discard?(result: T): void;
  /** How long one protocol has before the next is tried beside it. */
  readonly protocolHeadStartMs?: number;
  /** On the clock of `performance.now()`. */
  readonly deadline: number;
  readonly signals: readonly (AbortSignal | undefined)[];
  readonly ranking?: Ranking | undefined;
}

/** Tries the endpoints in order, starting the next as soon as one fails or is slow. The first good result wins. */
export async function race<T>(endpoints: readonly Endpoint[], rules: RaceRules<T>): Promise<T> {
  for (const signal of rules.signals) signal?.throwIfAborted();
  const contest = new Race(endpoints, rules);
  const listening = rules.signals.map((signal) => onAbort(signal, (reason) => contest.reject(reason)));
  const timer = setTimeout(() => contest.giveUp(), Math.max(0, rules.deadline - performance.now()));
  try {
    return await contest.result;
  } finally {
    clearTimeout(timer);
    for (const stopListening of listening) stopListening();
  }
}

class Race<T> {
  readonly result: Promise<T>;
  private readonly rules: RaceRules<T>;
  private readonly all: readonly Endpoint[];
  private untried: Endpoint[];
  /** In the order of their start. */
  private readonly running = new Set<Endpoint>();
  private readonly failures: string[] = [];
  private readonly over = new AbortController();
  private fallback: { readonly result: T } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private settle!: { resolve(result: T): void; reject(error: unknown): void };

  constructor(endpoints: readonly Endpoint[], rules: RaceRules<T>) {
    this.rules = rules;
    this.all = endpoints;
    this.untried = [...endpoints];
    // Each attempt listens to the signal.
    setMaxListeners(0, this.over.signal);
    this.result = new Promise((resolve, reject) => {
      this.settle = { resolve, reject };
    });
    this.startNext();
  }

  reject(error: unknown): void {
    this.stop();
    this.settle.reject(error);
  }

  giveUp(): void {
    if (this.fallback) this.resolve(this.fallback.result);
    const silent = [...this.running].map((endpoint) => `${describeEndpoint(endpoint)}: no answer in time`);
    const failures = [...this.failures, ...silent];
    const unnamed = failures.length - MAX_FAILURES_NAMED;
    const list = [...failures.slice(0, MAX_FAILURES_NAMED), ...(unnamed > 0 ? [`${unnamed} more`] : [])].join('; ');
    const remedy =
      'Check that the server is running, that its site record is current, and that no firewall is in the way.';
    this.reject(new HdlError('UNREACHABLE', `No server gave a usable answer (${list}).`, { remedy }));
  }

  private resolve(result: T): void {
    this.stop();
    this.settle.resolve(result);
  }

  private stop(): void {
    clearTimeout(this.timer);
    this.over.abort(ABANDONED);
  }

  private startNext(): void {
    clearTimeout(this.timer);
    const endpoint = this.untried.shift();
    if (!endpoint) {
      if (this.running.size === 0) this.giveUp();
      return;
    }
    const started = performance.now();
    this.running.add(endpoint);
    this.rules.attempt(endpoint, this.over.signal).then(
      (result) => this.finished(endpoint, result, performance.now() - started),
      (error) => this.failed(endpoint, error),
    );
    if (this.untried.length > 0) this.timer = setTimeout(() => this.startNext(), this.headStart(endpoint));
  }

  private headStart({ protocol }: Endpoint): number {
    if (this.untried[0]?.protocol !== protocol) return this.rules.protocolHeadStartMs ?? NEXT_PROTOCOL_MS;
    return Math.min(NEXT_SITE_MS, PROTOCOL_ROUND_MS / this.all.filter((other) => other.protocol === protocol).length);
  }

  private finished(endpoint: Endpoint, result: T, milliseconds: number): void {
    const { ranking, setback, discard } = this.rules;
    const code = setback?.(result);
    ranking?.answered(endpoint, milliseconds);
    if (this.over.signal.aborted) discard?.(result);
    else if (code === undefined) this.win(endpoint, result);
    else this.holdInReserve(endpoint, result, code);
  }

  private win(endpoint: Endpoint, result: T): void {
    const started = [...this.running];
    for (const overtaken of started.slice(0, started.indexOf(endpoint))) this.rules.ranking?.failed(overtaken);
    this.resolve(result);
  }

  private holdInReserve(endpoint: Endpoint, result: T, code: number): void {
    this.fallback = { result };
    // A server error may only mean that the reply is too large for UDP. Other codes hold for all of a server's interfaces.
    if (code !== ResponseCode.serverError)
      this.untried = this.untried.filter(({ server }) => server !== endpoint.server);
    this.running.delete(endpoint);
    this.startNext();
  }

  private failed(endpoint: Endpoint, error: unknown): void {
    if (this.over.signal.aborted) return;
    if (!(error instanceof HdlError) || error.code === 'TOO_LARGE') {
      this.reject(error);
      return;
    }
    this.rules.ranking?.failed(endpoint);
    this.failures.push(`${describeEndpoint(endpoint)}: ${error.message}`);
    this.running.delete(endpoint);
    this.startNext();
  }
}
