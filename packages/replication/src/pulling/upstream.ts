import { createResolver, expectReply, type Resolver } from '@hdl/client';
import { Flag, type HandleValue, HdlError, isPublic, messageOf, prefixHandleOf, resolveRequest } from '@hdl/core';
import type { Credentials } from '@hdl/core/node';
import { type PullSettings, readSourceFile, type ServerDirectory } from '@hdl/directory';
import type { ChangeLog, LastChange, Store } from '@hdl/storage';
import { reconcileOwnQueue } from '../own-queue.ts';
import { type DumpTotals, receiveDump } from '../receiving/receive-dump.ts';
import { receiveTransactions } from '../receiving/receive-transactions.ts';
import { logOf, Note, noteRenumbering } from '../receiving/succession.ts';
import { feedsOf, quickest } from '../sources/feeds.ts';
import { findSources, type NamedSite, type Sources } from '../sources/sources.ts';
import { type Positions, parseQueueName, priorityOf, queueName } from '../streams/positions.ts';
import { type Feed, shareOf } from '../streams/requests.ts';
import { acceptsPrefix } from './settings.ts';

export interface UpstreamOptions {
  readonly directory: ServerDirectory;
  readonly store: Store;
  readonly settings: PullSettings;
  readonly credentials: Credentials;
  readonly timeoutMs: number;
  /** Looks up a sites handle that is not stored here. An independent service has none. */
  readonly resolver: Resolver | undefined;
  readonly warn: (message: string) => void;
}

/** The servers that this one copies: finds them, dumps from them and polls them. */
export class Upstream {
  readonly log: ChangeLog;
  private readonly options: UpstreamOptions;
  private readonly direct: Resolver;
  private readonly closing = new AbortController();
  private readonly warnings = new Set<string>();
  private ownName: string | undefined;

  constructor(options: UpstreamOptions) {
    this.options = options;
    this.log = logOf(options.store);
    const patience = options.timeoutMs > 0 ? { tcp_timeout: options.timeoutMs } : undefined;
    this.direct = createResolver({ sites: [], settings: { ...options.directory.network, ...patience } });
  }

  get signal(): AbortSignal {
    return this.closing.signal;
  }

  close(): void {
    this.closing.abort();
    this.direct.close();
  }

  /** Must come before any local write, which among several primaries has to leave a last-change entry. */
  async adoptName(ownName: string | undefined): Promise<void> {
    this.ownName = ownName;
    if (!this.options.directory.site.primary) return;
    if ((await this.log.readNote(Note.ownSite)) !== ownName) await this.log.writeNote(Note.ownSite, ownName);
    await this.log.trackLastChanges(priorityOf(ownName ?? ''));
  }

  async findSources(): Promise<Sources['sites']> {
    const { settings, directory } = this.options;
    const { sites, ownName } = await findSources(settings.rule, directory.server, (handle) => this.lookUp(handle));
    await this.adoptName(ownName);
    return sites;
  }

  /** From this server's store if it is responsible, else from the service, else from the site in a txnsrcsv file. */
  async lookUp(handle: string): Promise<readonly HandleValue[]> {
    const { store, resolver, directory } = this.options;
    const stored = (await store.isHomed(prefixHandleOf(handle))) && (await store.read(handle));
    if (stored) return stored.values.filter(isPublic);

    const request = resolveRequest(handle);
    const options = { flags: Flag.certify | Flag.publicOnly | Flag.cacheCertify, signal: this.signal };
    const sites = [readSourceFile(directory.path) ?? directory.site];
    try {
      const reply = await (resolver?.send(request, options) ?? this.direct.send(request, { ...options, sites }));
      return expectReply(reply, 'values').values;
    } catch (cause) {
      const remedy = resolver ? undefined : 'Copy the siteinfo.json of a server that has it to txnsrcsv.json.';
      throw new HdlError('NO_SOURCE', `Cannot look up ${handle}: ${messageOf(cause)}`, { cause, remedy });
    }
  }

  feedsOf(source: NamedSite): Feed[] {
    const { credentials, directory, timeoutMs } = this.options;
    const share = shareOf(directory.site, directory.position);
    const warn = (message: string): void => {
      if (!this.warnings.has(message)) this.options.warn(message);
      this.warnings.add(message);
    };
    const feeds = feedsOf(source, { resolver: this.direct, credentials, share, timeoutMs, warn, signal: this.signal });
    // Each of its servers is somewhere else in the same queue, and there is only one position to keep for it.
    if (feeds.length > 1 && !source.site.primary) {
      throw new HdlError(
        'BAD_SOURCE',
        `${source.name} is a mirror of ${feeds.length} servers, and this site is cut differently.`,
        {
          remedy: 'Pull from a primary, or give both sites the same number of servers and hash option.',
        },
      );
    }
    return feeds;
  }

  poll(source: NamedSite, feed: Feed): Promise<void> {
    return receiveTransactions(this.log, feed, {
      // As above, relayed queues can be taken from only one server of a site.
      allQueues: this.options.settings.allQueues && this.feedsOf(source).length === 1,
      ownName: this.ownName,
      lastWriterWins: this.lastWriterWins(source),
      accepts: this.accepts,
    });
  }

  async dump(sources: Sources['sites'], merge: boolean, onProgress?: (handles: number) => void): Promise<DumpTotals> {
    const { directory, settings, warn } = this.options;
    const [first, ...others] = sources;
    if (!first) throw new HdlError('NO_SOURCE', 'There is no other site to dump from.');
    const source = await quickest([first, ...others], this.direct);
    const totals = await receiveDump(this.log, this.feedsOf(source), {
      merge,
      resumeKey: JSON.stringify([shareOf(directory.site, directory.position), settings.prefixes]),
      accepts: this.accepts,
      keepsLastChanges: this.lastWriterWins(source),
      settle: (positions) => this.settle(positions, merge),
      onProgress,
      warn,
      signal: this.signal,
    });
    await this.log.writeNote(directory.site.primary ? Note.joined : Note.mirror, 'yes');
    return totals;
  }

  private readonly accepts = (of: LastChange['of'], handle: string): boolean =>
    acceptsPrefix(this.options.settings, of, handle);

  /** Only a plain mirror of one primary can do without. */
  private lastWriterWins({ site }: NamedSite): boolean {
    const { directory, settings } = this.options;
    return directory.site.primary || settings.allQueues || settings.rule.kind !== 'file' || !site.primary;
  }

  /** The source's position in this server's own queue is not copied, but tells how the two stand. */
  private async settle(positions: Positions, merge: boolean): Promise<Positions> {
    const { site, position } = this.options.directory;
    if (this.ownName && site.primary)
      await reconcileOwnQueue(this.log, positions.get(queueName(position, this.ownName)), merge);
    await noteRenumbering(this.log, positions);
    return new Map([...positions].filter(([queue]) => parseQueueName(queue).siteName !== this.ownName));
  }
}
