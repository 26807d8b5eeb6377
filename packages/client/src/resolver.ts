import { HdlError, type Reply, refuse, type Site } from '@hdl/core';
import { DEFAULT_DEADLINE_MS } from './direct.ts';
import type { Answer } from './exchange/call.ts';
import type { Resolver, ResolverOptions, SendOptions, SingleRequest } from './resolver-types.ts';
import { Courier } from './routing/courier.ts';
import { listNames, openStream } from './routing/streams.ts';

export function createResolver(resolverOptions: ResolverOptions = {}): Resolver {
  const courier = new Courier({
    timeoutMs: 60_000,
    deadlineMs: DEFAULT_DEADLINE_MS,
    udp: true,
    ipv6FastFallback: true,
    keywords: [],
    localAddresses: new Map(),
    trace: resolverOptions.trace,
  });
  const sitesOf = (options: SendOptions): readonly Site[] => {
    const sites = options.sites ?? resolverOptions.sites;
    if (!sites) throw new HdlError('SERVICE_NOT_FOUND', 'No site is named.', { remedy: 'Give --site.' });
    return sites;
  };
  const exchange = async (request: SingleRequest, options: SendOptions = {}): Promise<Answer> => {
    const answer = await courier.ask(sitesOf(options), request, options);
    return answer.reply.kind === 'challenge' ? { ...answer, reply: refuse('authenticationNeeded') } : answer;
  };
  return {
    exchange,
    send: async (request, options): Promise<Reply> => (await exchange(request, options)).reply,
    list: (request, options = {}) => listNames(courier, sitesOf(options), request, options),
    openStream: (kind, bodyFor, options) => openStream(courier, kind, bodyFor, options),
    pipelineFor: (request, options = {}) => courier.pipelineFor(sitesOf(options), request, options),
    sitesFor: async (_, options = {}) => sitesOf(options),
    close: () => courier.close(),
  };
}
