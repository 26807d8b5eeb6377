import {
  DEFAULT_FLAGS,
  endpointsOf,
  hostAndPort,
  linkError,
  onAbort,
  type ReplyStream,
  type Resolver,
  ResponseError,
  serverKeyOf,
} from '@hdl/client';
import {
  codeOf,
  Flag,
  formatReference,
  formatVersion,
  HdlError,
  Protocol,
  type ReplicationRequest,
  ResponseCode,
  type Site,
  type SiteInterface,
  version,
} from '@hdl/core';
import type { Credentials } from '@hdl/core/node';
import { type DumpRecord, dumpGrammar } from '../streams/dump.ts';
import { queueName } from '../streams/positions.ts';
import {
  ALL_QUEUES_VERSION,
  encodeDumpRequest,
  encodeTransactionsRequest,
  type Feed,
  type ResumePoint,
  type Share,
  TLS_VERSION,
  type TransactionsQuery,
} from '../streams/requests.ts';
import { decodeStream, type Grammar } from '../streams/stream.ts';
import { type TransactionRecord, transactionGrammar } from '../streams/transactions.ts';
import type { NamedSite } from './sources.ts';
import { unwrap } from './unwrap.ts';

export interface PullerOptions {
  /** Only carries requests to the sites that it is given. */
  readonly resolver: Resolver;
  readonly credentials: Credentials;
  readonly share: Share;
  /** Of silence within a stream. 0 is no limit. */
  readonly timeoutMs: number;
  /** Told of each stream that comes unencrypted. */
  readonly warn: (message: string) => void;
  readonly signal?: AbortSignal | undefined;
}

/** The last version in which Handle.Net answers with a signed stream and not with TLS. */
const SIGNED_VERSION = version(2, 7);
const INABILITIES: readonly number[] = [
  ResponseCode.serverError,
  ResponseCode.protocolError,
  ResponseCode.notSupported,
];

/** The servers of a site that hold the share: one if both sites are cut alike, and otherwise all. */
export function feedsOf(source: NamedSite, options: PullerOptions): Feed[] {
  const { servers, hashOption } = source.site;
  const { share } = options;
  const cutAlike = servers.length === share.serverCount && hashOption === share.hashOption;
  if (servers.length === 0) throw new HdlError('BAD_SITE', `The site record of ${source.name} lists no server.`);
  return (cutAlike ? [share.serverIndex] : [...servers.keys()]).map((index) => feedOf(source, index, options));
}

export function feedOf(source: NamedSite, serverIndex: number, options: PullerOptions): Feed {
  return new ServerFeed(source, serverIndex, options);
}

/** The site that answers first, or the first in the list if none does. */
export function quickest([first, ...others]: [NamedSite, ...NamedSite[]], resolver: Resolver): Promise<NamedSite> {
  if (others.length === 0) return Promise.resolve(first);
  const ask = (source: NamedSite): Promise<NamedSite> =>
    resolver.send({ kind: 'getSiteInfo' }, { sites: [source.site] }).then(() => source);
  return Promise.any([first, ...others].map(ask)).catch(() => first);
}

interface StreamRequest {
  readonly kind: ReplicationRequest['kind'];
  readonly resumes?: boolean;
  readonly leastVersion?: number;
  bodyFor(version: number): Buffer;
}

class ServerFeed implements Feed {
  readonly label: string;
  readonly queue: string | undefined;
  readonly canResume: boolean;
  private readonly site: Site;
  private readonly index: number;
  private readonly options: PullerOptions;

  constructor({ site, name }: NamedSite, index: number, options: PullerOptions) {
    const protocols = ['TCP', 'HTTPS', 'HTTP'] as const;
    const [endpoint] = endpointsOf(site, { handle: '/', position: index, service: 'admin', protocols });
    if (!endpoint)
      throw new HdlError('BAD_SITE', `Server ${index} of ${name} has no TCP or HTTP port for administration.`);
    this.label = hostAndPort(endpoint);
    this.queue = site.primary ? queueName(index, name) : undefined;
    this.canResume = site.protocolVersion >= TLS_VERSION;
    this.site = site;
    this.index = index;
    this.options = options;
  }

  dump(resume?: ResumePoint): AsyncIterable<DumpRecord[]> {
    const body = encodeDumpRequest({ share: this.options.share, resume });
    return this.pull(dumpGrammar, { kind: 'dump', resumes: resume !== undefined, bodyFor: () => body });
  }

  transactions(query: TransactionsQuery): AsyncIterable<TransactionRecord[]> {
    return this.pull(transactionGrammar, {
      kind: 'retrieveTransactions',
      leastVersion: query.mode === 'allQueues' ? ALL_QUEUES_VERSION : 0,
      bodyFor: (written) => encodeTransactionsRequest({ ...query, share: this.options.share }, written),
    });
  }

  private async *pull<R>(grammar: Grammar<R>, streamRequest: StreamRequest): AsyncGenerator<R[]> {
    const { signal, timeoutMs, warn } = this.options;
    let opened: ReplyStream | undefined;
    const stopListening = onAbort(signal, () => opened?.stream.destroy());
    try {
      opened = await this.open(streamRequest);
      signal?.throwIfAborted();
      const { chunks, signedBy } = await unwrap(opened, timeoutMs);
      if (signedBy && opened.endpoint.protocol !== 'HTTPS') {
        warn(`${this.label} sends a signed stream without encryption: secret keys in it can be read on the network.`);
      }
      yield* decodeStream(grammar, chunks, signedBy);
    } catch (cause) {
      signal?.throwIfAborted();
      // An error without a code is neither the network's nor the source's, but a bug.
      throw codeOf(cause) === undefined ? cause : this.explain(cause, streamRequest);
    } finally {
      stopListening();
      opened?.stream.destroy();
    }
  }

  /** Tries the encrypted ways first. A refusal is final, since every port would give the same. */
  private async open({ kind, bodyFor, leastVersion = 0 }: StreamRequest): Promise<ReplyStream> {
    const { resolver, credentials, signal } = this.options;
    if (this.site.protocolVersion < leastVersion) {
      const [has, needs] = [this.site.protocolVersion, leastVersion].map(formatVersion);
      throw new HdlError(
        'SOURCE_TOO_OLD',
        `its site record says protocol ${has}, and relaying changes takes ${needs}.`,
      );
    }
    const failures: unknown[] = [];
    for (const way of this.ways()) {
      // TLS with a DSA key needs cipher suites that Node does not have.
      const avoidsTls = way.protocol === Protocol.TCP && this.hasDsaKey();
      if (avoidsTls && leastVersion > SIGNED_VERSION) continue;
      try {
        return await resolver.openStream(kind, bodyFor, {
          sites: [this.reachedBy(way)],
          serverPosition: this.index,
          flags: DEFAULT_FLAGS | Flag.certify,
          maxVersion: avoidsTls ? SIGNED_VERSION : undefined,
          credentials,
          signal,
        });
      } catch (error) {
        if (error instanceof ResponseError || signal?.aborted) throw error;
        failures.push(error);
      }
    }
    throw failures[0] ?? new HdlError('BAD_SITE', 'with its DSA key it can relay changes only over an HTTP port.');
  }

  private ways(): SiteInterface[] {
    const offers = this.site.servers[this.index]?.interfaces.filter(({ admin }) => admin) ?? [];
    const over = (protocol: number): SiteInterface[] => offers.filter((offer) => offer.protocol === protocol);
    // An HTTP port usually speaks TLS too.
    const upgraded = over(Protocol.HTTP).map((offer) => ({ ...offer, protocol: Protocol.HTTPS }));
    return [...over(Protocol.TCP), ...over(Protocol.HTTPS), ...upgraded, ...over(Protocol.HTTP)];
  }

  private reachedBy(way: SiteInterface): Site {
    const servers = this.site.servers.map((server, n) =>
      n === this.index ? { ...server, interfaces: [way] } : server,
    );
    return { ...this.site, servers };
  }

  private hasDsaKey(): boolean {
    const server = this.site.servers[this.index];
    return serverKeyOf({ protocol: 'TCP', address: '', port: 0, server }).asymmetricKeyType === 'dsa';
  }

  private explain(cause: unknown, { resumes }: StreamRequest): HdlError {
    const error = linkError(cause);
    const remedy = cause instanceof ResponseError ? this.remedyFor(cause.responseCode) : error.remedy;
    const cannotResume = resumes && cause instanceof ResponseError && INABILITIES.includes(cause.responseCode);
    return new HdlError(
      cannotResume ? 'CANNOT_RESUME' : error.code,
      `Cannot pull from ${this.label}: ${error.message}`,
      { cause, remedy },
    );
  }

  private remedyFor(responseCode: number): string | undefined {
    const identity = formatReference(this.options.credentials);
    switch (responseCode) {
      case ResponseCode.notAuthorized:
        return `Add ${identity} to "replication_admins" on that server, and restart it.`;
      case ResponseCode.authenticationFailed:
        return `Check that the key given here is the one published at ${identity}.`;
      case ResponseCode.notSupported:
      case ResponseCode.notResponsible:
        return 'Check "enable_txn_queue" and "replication_keep_other_transactions" there, and that its site record here is current.';
      default:
        return undefined;
    }
  }
}
