import type { Readable } from 'node:stream';
import type { ListRequest, MaybePromise, Operation, ReplicationRequest, Reply, Site } from '@hdl/core';
import type { Credentials } from '@hdl/core/node';
import type { ServerResponse, Trace } from './exchange/call.ts';
import type { NetworkOverrides } from './settings/index.ts';
import type { Endpoint } from './transport/endpoint.ts';

export interface ResolverOptions {
  /** The client directory. The default is `~/.handle`, or none if `sites` is given. */
  readonly configDir?: string | undefined;
  /** Every request goes to these sites, and none to the root. */
  readonly sites?: readonly Site[] | undefined;
  /** From a server's config.dct. They win over those of the client directory. */
  readonly settings?: NetworkOverrides | undefined;
  /** With false, the root's records are never refreshed, whatever the client directory says. */
  readonly refreshesRoot?: boolean | undefined;
  /** The address of a site to try first. */
  readonly preferredGlobal?: string | undefined;
  /** Sites for a folded prefix handle that are known without a look-up. */
  readonly localSites?: ((prefixHandle: string) => MaybePromise<readonly Site[] | undefined>) | undefined;
  /** Gets a line for each message sent and received. */
  readonly trace?: Trace | undefined;
  /** A server's own site, which it must not take as its caching resolver. */
  readonly ownSite?: Site | undefined;
  /** Gets doubtful settings, and failures of work in the background. */
  readonly warn?: ((message: string) => void) | undefined;
}

export interface SendOptions {
  /** Answers a challenge. Without them, a challenge comes back as a refusal with code 402. Each object has its own session. */
  readonly credentials?: Credentials | undefined;
  /** Bits of `Flag`. The default is recursive, cacheCertify and publicOnly. With certify, the reply is verified. */
  readonly flags?: number | undefined;
  /** Whether an authenticated request uses a session. The default is yes, and encryption always does. */
  readonly session?: boolean | undefined;
  /** One of many reads: it shares a connection with the others, and passes the cache by. */
  readonly bulk?: boolean | undefined;
  readonly recursionCount?: number | undefined;
  /** The highest protocol version to write and to suggest. */
  readonly maxVersion?: number | undefined;
  /** Ask these sites, look nothing up, follow no referral and use no cache. */
  readonly sites?: readonly Site[] | undefined;
  /** Ask the server at this position of the site, not the one that the handle's hash picks. */
  readonly serverPosition?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface ReplyStream {
  /** The raw bytes after the reply: over TCP the socket itself. It has no time-out, and the caller destroys it. */
  readonly stream: Readable;
  readonly endpoint: Endpoint;
  /** Of the reply. */
  readonly version: number;
}

export type SingleRequest = Exclude<Operation, ListRequest>;

/** Finds the service for a request and asks it. */
export interface Resolver {
  /**
   * What a server answers is returned, refusals too. Reaching no server throws an `HdlError` that names the cause.
   * Its code is `OUTCOME_UNKNOWN` if a write was sent and no reply came.
   */
  send(request: SingleRequest, options?: SendOptions): Promise<Reply>;
  /** As `send`, with the message that carried the reply and the server that sent it. */
  exchange(request: SingleRequest, options?: SendOptions): Promise<ServerResponse>;
  /** Streams the names from every server of the site. A refusal is thrown. */
  list(request: ListRequest, options?: SendOptions): AsyncIterable<string>;
  /** Makes a replication request, whose body depends on the version it is written in. A refusal is thrown. */
  openStream(
    kind: ReplicationRequest['kind'],
    bodyFor: (version: number) => Buffer,
    options: SendOptions & { readonly sites: readonly Site[] },
  ): Promise<ReplyStream>;
  /**
   * Stands for the pipeline that this write would join if it were sent now. Writes sent to one pipeline run in call
   * order. There is none until the server has shown that it keeps connections alive, which Handle.Net does not.
   */
  pipelineFor(request: SingleRequest, options?: SendOptions): object | undefined;
  sitesFor(handle: string, options?: SendOptions): Promise<readonly Site[]>;
  close(): void;
}
