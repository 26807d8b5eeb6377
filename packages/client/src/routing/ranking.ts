import { isIPv6 } from 'node:net';
import type { ProtocolName } from '@hdl/core';
import { LRUCache } from 'lru-cache';
import { describeEndpoint, type Endpoint } from '../transport/endpoint.ts';

const MAX_REMEMBERED = 4096;
/** After this long a slow or failed interface counts as untried, and so gets another chance. */
const MEMORY_MS = 5 * 60_000;
const PRIMARY_MEMORY_MS = 60 * 60_000;
/** Spreads the load among sites that are about equally near. */
const JITTER_MS = 256;
const FAILED = Number.POSITIVE_INFINITY;

export interface RankingOptions {
  readonly ipv6FastFallback: boolean;
  readonly preferredAddress?: string | undefined;
}

/** Remembers how each interface has answered, and puts the most promising first. */
export class Ranking {
  private readonly options: RankingOptions;
  private readonly times = new LRUCache<string, number>({ max: MAX_REMEMBERED, ttl: MEMORY_MS });
  private readonly primaryUses = new LRUCache<string, number>({ max: MAX_REMEMBERED, ttl: PRIMARY_MEMORY_MS });

  constructor(options: RankingOptions) {
    this.options = options;
  }

  answered(endpoint: Endpoint, milliseconds: number): void {
    this.times.set(describeEndpoint(endpoint), milliseconds);
  }

  failed(endpoint: Endpoint): void {
    this.answered(endpoint, FAILED);
  }

  /** Staying with one of several primaries lets a client read what it has written. */
  servedAsPrimary(endpoint: Endpoint): void {
    this.primaryUses.set(serverName(endpoint), performance.now());
  }

  order(endpoints: readonly Endpoint[], protocols: readonly ProtocolName[], primaryFirst: boolean): Endpoint[] {
    const scored = endpoints.map((endpoint) => {
      const time = (this.times.get(describeEndpoint(endpoint)) ?? 0) + Math.random() * JITTER_MS;
      return { endpoint, time, standing: this.standing(endpoint, primaryFirst) };
    });
    const failed = scored.filter(({ time }) => time === FAILED);
    const healthy = scored.filter(({ time }) => time !== FAILED).sort((a, b) => a.time - b.time);
    const standings = [...new Set(scored.map(({ standing }) => standing))].sort((a, b) => b - a);
    return [healthy, failed].flatMap((group) =>
      standings.flatMap((standing) => {
        const peers = group.filter((entry) => entry.standing === standing).map(({ endpoint }) => endpoint);
        return protocols.flatMap((protocol) => this.ipv6First(peers.filter((peer) => peer.protocol === protocol)));
      }),
    );
  }

  /** A server of higher standing is tried on all its protocols before the others. */
  private standing(endpoint: Endpoint, primaryFirst: boolean): number {
    if (primaryFirst && !endpoint.site?.primary) return -1;
    const { preferredAddress } = this.options;
    if (preferredAddress && endpoint.server?.address === preferredAddress) return Number.MAX_VALUE;
    return (primaryFirst && this.primaryUses.get(serverName(endpoint))) || 0;
  }

  /** With fast fallback the two families take turns, so that broken IPv6 costs one short wait. */
  private ipv6First(endpoints: readonly Endpoint[]): Endpoint[] {
    const six = endpoints.filter(({ address }) => isIPv6(address));
    const four = endpoints.filter(({ address }) => !isIPv6(address));
    if (!this.options.ipv6FastFallback) return [...six, ...four];
    return [...six.flatMap((endpoint, n) => [endpoint, ...four.slice(n, n + 1)]), ...four.slice(six.length)];
  }
}

function serverName({ server }: Endpoint): string {
  return `${server?.address} ${server?.interfaces[0]?.port}`;
}
