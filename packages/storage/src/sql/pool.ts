import { HdlError, messageOf } from '@hdl/core';
import type { SqlConfig } from '../config.ts';
import { StoreUnavailableError, type Warn } from '../errors.ts';
import { withTimeLimit } from '../time-limit.ts';
import type { Driver, Link } from './driver.ts';
import type { Host } from './jdbc-url.ts';
import { readTlsOptions } from './tls.ts';

const MAX_WAITING = 10_000;
/** While the database is down, requests fail at once, but for one try at connecting after each such pause. */
const DOWN_PAUSE_MS = 200;

interface Waiter {
  readonly since: number;
  resolve(): void;
  reject(error: Error): void;
}

/** Connections to whichever host of the list can be used. */
export class Pool {
  private readonly driver: Driver;
  private readonly config: SqlConfig;
  private readonly connectMs: number;
  private readonly warn: Warn;
  private readonly tlsFor: ReturnType<typeof readTlsOptions>;
  private readonly waiting: Waiter[] = [];
  private hosts: readonly Host[];
  private idle: Link[] = [];
  private inUse = 0;
  private down: { readonly error: HdlError; retryAt: number } | undefined;
  private closed = false;

  constructor(driver: Driver, config: SqlConfig, connectMs: number, warn: Warn) {
    this.driver = driver;
    this.config = config;
    this.connectMs = connectMs;
    this.warn = warn;
    this.hosts = config.url.hosts;
    this.tlsFor = readTlsOptions(config.url, config.directory);
  }

  async take(): Promise<Link> {
    if (this.inUse < this.config.poolSize) this.inUse++;
    else await this.waitForPlace();
    try {
      return this.idle.pop() ?? (await this.connect());
    } catch (error) {
      this.passPlaceOn();
      throw error;
    }
  }

  /** When one link is lost the idle ones usually are too, so they go with it. */
  giveBack(link: Link, isLost: boolean): void {
    this.idle.push(link);
    if (isLost || this.closed) for (const each of this.idle.splice(0)) each.close(isLost);
    this.passPlaceOn();
  }

  /** A link outside the pool, which the caller closes. */
  async connect(): Promise<Link> {
    if (this.closed) throw new HdlError('STORE_CLOSED', `The ${this.driver.name} storage is closed.`);
    const { down } = this;
    if (down && performance.now() < down.retryAt) throw down.error;
    if (down) down.retryAt = Number.POSITIVE_INFINITY;
    try {
      const link = await this.connectToAny();
      if (this.down) this.warn(`${this.driver.name} can be reached again.`);
      this.down = undefined;
      return link;
    } catch (error) {
      this.down = { error: error as HdlError, retryAt: performance.now() + DOWN_PAUSE_MS };
      throw error;
    }
  }

  close(): void {
    this.closed = true;
    for (const link of this.idle.splice(0)) link.close(false);
  }

  private waitForPlace(): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.waiting.length < MAX_WAITING) this.waiting.push({ since: performance.now(), resolve, reject });
      else reject(this.overloaded());
    });
  }

  private passPlaceOn(): void {
    const isLate = ({ since }: Waiter): boolean => performance.now() - since >= this.config.timeoutMs;
    let next = this.waiting.shift();
    for (; next && isLate(next); next = this.waiting.shift()) next.reject(this.overloaded());
    if (next) next.resolve();
    else this.inUse--;
  }

  private overloaded(): Error {
    return new StoreUnavailableError('SQL_BUSY', `All connections to ${this.driver.name} are busy.`, {
      remedy: 'Look for slow statements or locks in the database, or raise "sql_pool_size".',
    });
  }

  private async connectToAny(): Promise<Link> {
    const { url, readOnly } = this.config;
    const first = url.balancesLoad ? Math.floor(Math.random() * this.hosts.length) : 0;
    const reasons: string[] = [];
    for (const host of [...this.hosts.slice(first), ...this.hosts.slice(0, first)]) {
      let isLate = false;
      const connecting = this.connectTo(host, !readOnly && url.hosts.length > 1);
      try {
        return await withTimeLimit(connecting, this.connectMs, () => {
          isLate = true;
          return new Error('no answer in time');
        });
      } catch (error) {
        if (isLate)
          connecting.then(
            (link) => link.close(true),
            () => {},
          );
        reasons.push(`${host.host}:${host.port} (${messageOf(error)})`);
        this.hosts = [...this.hosts.filter((other) => other !== host), host];
      }
    }
    throw new StoreUnavailableError(
      'SQL_UNAVAILABLE',
      `Cannot connect to ${this.driver.name} at ${reasons.join(' or ')}.`,
      {
        remedy: 'Check that the database is running, and "sql_url", "sql_login" and "sql_passwd" in config.dct.',
      },
    );
  }

  private async connectTo(host: Host, needsPrimary: boolean): Promise<Link> {
    const { tls } = this.config.url;
    let link: Link | undefined;
    const forget = (): void => {
      this.idle = this.idle.filter((other) => other !== link);
    };
    link = await this.driver
      .connect(host, tls === 'disable' ? undefined : this.tlsFor(host.host), forget)
      .catch((error) => {
        if (tls !== 'prefer' || !/ssl|tls|secure/i.test(messageOf(error))) throw error;
        return this.driver.connect(host, undefined, forget).catch((plainError) => {
          if (/does not support/.test(messageOf(error))) throw plainError;
          throw new Error(`with TLS: ${messageOf(error).trim()}; without: ${messageOf(plainError)}`);
        });
      });
    if (!needsPrimary || !(await link.isStandby().catch(() => true))) return link;
    link.close(false);
    throw new Error('it is read-only');
  }
}
