import { setTimeout as sleep } from 'node:timers/promises';
import { type ErrorLog, HdlError, messageOf } from '@hdl/core';
import { OWN_QUEUE } from '@hdl/storage';
import { Note } from '../receiving/succession.ts';
import type { NamedSite } from '../sources/sources.ts';
import { UNNAMED_SITE } from '../streams/positions.ts';
import type { Feed } from '../streams/requests.ts';
import { Condition, type SourceStatus } from './condition.ts';
import { delayOfFirstRound } from './settings.ts';
import { StateFiles } from './state-files.ts';
import { Upstream, type UpstreamOptions } from './upstream.ts';

const DAY_MS = 86_400_000;
const LEAST_STALE_MS = 300_000;

interface Link {
  readonly name: string;
  readonly source: NamedSite;
  readonly feed: Feed;
}

/** Polls the sources in rounds for as long as the server runs. */
export class Puller {
  private readonly options: UpstreamOptions;
  private readonly errors: ErrorLog;
  private readonly upstream: Upstream;
  private readonly condition: Condition;
  private readonly files: StateFiles;
  private sources: readonly NamedSite[] = [];
  private rounds: Promise<void> = Promise.resolve();
  private lastRound: Promise<unknown> = Promise.resolve();
  private lastFileError: string | undefined;

  constructor(options: UpstreamOptions, errors: ErrorLog) {
    this.options = options;
    this.errors = errors;
    this.upstream = new Upstream(options);
    this.condition = new Condition(errors, options.directory.path, options.store.clock);
    this.files = new StateFiles(options.directory);
  }

  async start(): Promise<void> {
    await this.upstream.adoptName(await this.upstream.log.readNote(Note.ownSite));
    await this.inheritPositions();
    this.rounds = this.runRounds().catch((error: unknown) => {
      if (!this.upstream.signal.aborted) this.errors.error('Replication has stopped.', error);
    });
  }

  async stop(): Promise<void> {
    this.upstream.close();
    await Promise.all([this.rounds, this.lastRound]);
  }

  pullNow(): Promise<void> {
    const round = this.lastRound.then(async () => {
      await this.round();
      this.upstream.signal.throwIfAborted();
      await this.writeFiles();
    });
    this.lastRound = round.catch(() => {});
    return round;
  }

  /** Stale: a source has not been read in full for three intervals and five minutes, or a mirror has no copy to serve. */
  health(): { stale: boolean; sources: SourceStatus[] } {
    const { settings, directory } = this.options;
    const limitSeconds = Math.max(3 * settings.intervalMs, LEAST_STALE_MS) / 1000;
    const isStale = (source: SourceStatus): boolean =>
      source.needsRedump || source.lagSeconds > limitSeconds || (!directory.site.primary && !source.lastCompleteAt);
    const sources = this.condition.report();
    return { stale: sources.some(isStale), sources };
  }

  /** Records without positions came from elsewhere, such as Handle.Net's SQL tables, and its txnstat.dct says how new they are. */
  private async inheritPositions(): Promise<void> {
    const { log } = this.upstream;
    if ((await log.positions()).size > 0) return;
    const positions = this.files.readPositions();
    if (positions.size === 0 || (await this.isEmpty()) || (await this.isFromElsewhere())) return;
    const incoming = await log.openDump();
    await incoming.restart();
    await incoming.finish(positions, { merge: true });
    this.errors.info('Replication goes on from the positions in txnstat.dct.');
  }

  /** A file store whose log starts late was restored or copied here, so txnstat.dct tells of the store before it. */
  private async isFromElsewhere(): Promise<boolean> {
    const { completeAfterId } = await this.upstream.log.bounds(OWN_QUEUE);
    return completeAfterId > 0 && this.options.directory.store.kind === 'sqlite';
  }

  private async isEmpty(): Promise<boolean> {
    for await (const records of this.options.store.scan()) if (records.length > 0) return false;
    return true;
  }

  private async runRounds(): Promise<void> {
    const { settings } = this.options;
    const { signal } = this.upstream;
    const firstRoundAt = Date.now() + delayOfFirstRound(settings, Date.now());
    // One timer cannot span more than 24 days.
    while (Date.now() < firstRoundAt) await sleep(Math.min(firstRoundAt - Date.now(), DAY_MS), undefined, { signal });
    for (;;) {
      await this.pullNow();
      await sleep(settings.intervalMs, undefined, { signal });
    }
  }

  private async round(): Promise<void> {
    const { rule } = this.options.settings;
    const ruleName = rule.kind === 'file' ? UNNAMED_SITE : rule.handle;
    const problems = new Map<string, unknown>();
    // The sources of the last round stay good while the handle that names them cannot be read.
    this.sources = await this.upstream.findSources().catch((error: unknown) => {
      problems.set(ruleName, error);
      return this.sources;
    });
    const links = this.sources.flatMap((source) => this.linksTo(source, problems));
    try {
      const positions = await this.upstream.log.positions();
      const names = [...problems.keys(), ...links.map(({ name }) => name)];
      const earliest = Math.min(...[...positions.values()].map(({ lastTime }) => lastTime));
      this.condition.track(
        names,
        (name) => positions.get(name)?.lastTime ?? (positions.size > 0 ? earliest : undefined),
      );
      if (positions.size === 0 && links.length > 0) await this.begin();
      await Promise.all(links.map((link) => this.poll(link)));
    } catch (error) {
      for (const { name } of links) problems.set(name, error);
    }
    for (const [name, error] of problems) this.noteFailure(name, error);
  }

  private linksTo(source: NamedSite, problems: Map<string, unknown>): Link[] {
    try {
      return this.upstream.feedsOf(source).map((feed) => ({ name: feed.queue ?? source.name, source, feed }));
    } catch (error) {
      problems.set(source.name, error);
      return [];
    }
  }

  /** For a server that has never heard from any source. */
  private async begin(): Promise<void> {
    const { primary } = this.options.directory.site;
    if (await this.isEmpty()) {
      await this.writeFiles();
      // A primary may take writes meanwhile, and must keep them.
      const { handles } = await this.upstream.dump(this.sources, primary);
      this.errors.info(`The first dump has brought ${handles} handles.`);
    } else if (!primary) {
      throw new HdlError('NEEDS_DUMP', 'This mirror has handles, but no position in the log of its source.');
    }
  }

  private async poll({ name, source, feed }: Link): Promise<void> {
    const startedAt = this.options.store.clock();
    try {
      await this.upstream.poll(source, feed);
      this.condition.succeeded(name, startedAt);
    } catch (error) {
      this.noteFailure(name, error);
    }
  }

  private noteFailure(name: string, error: unknown): void {
    if (!this.upstream.signal.aborted) this.condition.failed(name, error);
  }

  private async writeFiles(): Promise<void> {
    const health = this.health();
    try {
      this.files.writePositions(await this.upstream.log.positions());
      this.files.writeStatus({ updatedAt: new Date(this.options.store.clock()).toISOString(), ...health });
      const reasons = health.sources.flatMap(({ needsRedump, lastError }) => (needsRedump && lastError) || []);
      // A source that is out of reach has not taken back what it said.
      if (reasons.length > 0 || health.sources.every(({ lastError }) => !lastError))
        this.files.writeRedumpNotice(reasons);
    } catch (error) {
      if (messageOf(error) !== this.lastFileError) this.errors.warn(messageOf(error));
      this.lastFileError = messageOf(error);
    }
  }
}
