import type { Credentials, ListRequest, Operation, Reply, Site } from '@hdl/core';

export interface SendOptions {
  /** Answers a challenge. Without them, a challenge comes back as a refusal with code 402. */
  readonly credentials?: Credentials | undefined;
  /** Bits of `Flag`. The default is recursive, cacheCertify and publicOnly. With certify, the reply is verified. */
  readonly flags?: number | undefined;
  /** Whether an authenticated request uses a session. The default is yes. */
  readonly session?: boolean | undefined;
  readonly recursionCount?: number | undefined;
  /** Ask these sites, look nothing up and follow no referral. */
  readonly sites?: readonly Site[] | undefined;
  /** Ask the server at this position of the site, not the one that the handle's hash picks. */
  readonly serverPosition?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** Finds the service for a request and asks it. */
export interface Resolver {
  /** What a server answers is returned, refusals too. Reaching no server throws an `HdlError` that names the cause. */
  send(request: Exclude<Operation, ListRequest>, options?: SendOptions): Promise<Reply>;
  /** Streams the names from every server of the site. A refusal is thrown. */
  list(request: ListRequest, options?: SendOptions): AsyncIterable<string>;
  sitesFor(handle: string, options?: SendOptions): Promise<readonly Site[]>;
  close(): void;
}
