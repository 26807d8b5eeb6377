import { createHistogram } from 'node:perf_hooks';
import type { Resolver } from '@hdl/client';
import {
  errorLine,
  HdlError,
  Protocol,
  type ProtocolName,
  type Reply,
  resolveRequest,
  responseCodeOf,
  type Site,
} from '@hdl/core';

export interface Load {
  readonly handle: string;
  /** Requests by each client, one after the other. */
  readonly queries: number;
  readonly clients: number;
  /** Without one, the requests share a TCP connection where the server allows that. */
  readonly protocol: ProtocolName | undefined;
}

export interface LoadResult {
  readonly milliseconds: number;
  readonly requestsPerSecond: number;
  readonly successes: number;
  readonly failures: number;
  /** Of the requests that got an answer. */
  readonly latencyMs: Readonly<Record<'p50' | 'p90' | 'p99' | 'max', number>>;
  readonly firstFailure: string | undefined;
}

/** A client gives up after this many requests in a row without an answer, each of which takes a time-out. */
const MOST_SILENCES = 3;

/** Resolves one handle over and over at its service, past any cache. Throws if the first request gets no answer. */
export async function measureLoad(
  resolver: Resolver,
  load: Load,
  onProgress: (done: number) => void,
): Promise<LoadResult> {
  const request = resolveRequest(load.handle);
  const sites = limitTo(load.protocol, await resolver.sitesFor(load.handle));
  // Opening a socket for each request would make this client the bottleneck.
  const options = { sites, bulk: (load.protocol ?? 'TCP') === 'TCP' };
  await resolver.send(request, options);

  const microseconds = createHistogram();
  let [sent, successes] = [0, 0];
  let firstFailure: string | undefined;
  const runClient = async (): Promise<void> => {
    for (let n = 0, silences = 0; n < load.queries && silences < MOST_SILENCES; n++) {
      const started = performance.now();
      try {
        const reply = await resolver.send(request, options);
        microseconds.record(Math.ceil((performance.now() - started) * 1000));
        silences = 0;
        if (reply.kind === 'values') successes++;
        else firstFailure ??= describeRefusal(reply);
      } catch (error) {
        if (!(error instanceof HdlError)) throw error;
        silences++;
        firstFailure ??= error.message;
      }
      onProgress(++sent);
    }
  };
  const started = performance.now();
  await Promise.all(Array.from({ length: load.clients }, runClient));
  const milliseconds = performance.now() - started;
  const at = (percentile: number): number => microseconds.percentile(percentile) / 1000;
  return {
    milliseconds: Math.round(milliseconds),
    requestsPerSecond: Number(((sent * 1000) / milliseconds).toFixed(1)),
    successes,
    failures: load.queries * load.clients - successes,
    latencyMs: { p50: at(50), p90: at(90), p99: at(99), max: at(100) },
    firstFailure,
  };
}

function limitTo(protocol: ProtocolName | undefined, sites: readonly Site[]): readonly Site[] {
  if (!protocol) return sites;
  return sites.map((site) => ({
    ...site,
    servers: site.servers.map((server) => ({
      ...server,
      interfaces: server.interfaces.filter((offer) => offer.protocol === Protocol[protocol]),
    })),
  }));
}

function describeRefusal(reply: Reply): string {
  return errorLine({ code: responseCodeOf(reply), message: reply.kind === 'refusal' ? reply.message : '' });
}
