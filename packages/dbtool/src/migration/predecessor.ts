import { expectReply, loadSite, type Resolver } from '@hdl/client';
import { Flag, type HandleValue, HdlError, messageOf, resolveRequest, type Site, tryDecode } from '@hdl/core';
import { decodePublicKey, sameKey } from '@hdl/core/node';
import type { ServerDirectory } from '@hdl/directory';
import { ALL_QUEUES_VERSION, type Feed, feedOf, findSources, type PullerOptions } from '@hdl/replication';

/** The Handle.Net server that runs on the directory being migrated. */
export interface Predecessor {
  readonly feed: Feed;
  readonly pulls: boolean;
  /** Whether it can pass on what it pulls. */
  readonly relays: boolean;
  /** What the other primaries call its site. */
  readonly ownName: string | undefined;
}

export interface PredecessorOptions {
  /** HOST:PORT. The default is where config.dct has the server listen. */
  readonly place: string | undefined;
  /** For a sites handle that the server does not have itself. */
  readonly world: Resolver | undefined;
}

export async function findPredecessor(
  directory: ServerDirectory,
  puller: PullerOptions,
  options: PredecessorOptions,
): Promise<Predecessor> {
  const { position, server } = directory;
  const { pulls, pull, relays: keepsOthers } = directory.replication;
  const site = await reach(directory, options.place ?? listeningPlace(directory), puller.resolver);
  const lookUp = async (handle: string): Promise<readonly HandleValue[]> => {
    const [request, flags] = [resolveRequest(handle), Flag.certify | Flag.publicOnly];
    const local = await puller.resolver.send(request, { sites: [site], flags });
    const reply = local.kind === 'values' || !options.world ? local : await options.world.send(request, { flags });
    return expectReply(reply, 'values').values;
  };
  const { ownName } = pull && site.primary ? await findSources(pull.rule, server, lookUp) : { ownName: undefined };
  const relays = pulls && keepsOthers && site.protocolVersion >= ALL_QUEUES_VERSION && (!site.primary || !!ownName);
  return { feed: feedOf({ name: ownName ?? 'predecessor', site }, position, puller), pulls, relays, ownName };
}

/** Behind NAT the site record's address cannot be reached from the server's own machine. */
export function listeningPlace({ listeners }: ServerDirectory): string {
  const [listener] = ['tcp', 'http'].flatMap((kind) => listeners.filter((config) => config.kind === kind));
  if (!listener) throw new HdlError('NO_INTERFACE', 'The server has no TCP or HTTP interface to migrate through.');
  const { address = '0.0.0.0', port } = listener;
  const host = ['0.0.0.0', '::'].includes(address) ? '127.0.0.1' : address;
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

async function reach(directory: ServerDirectory, place: string, resolver: Resolver): Promise<Site> {
  const site = await loadSite(place).catch((cause: unknown) => {
    throw new HdlError('UNREACHABLE', `Handle.Net does not answer at ${place}: ${messageOf(cause)}`, {
      cause,
      remedy: 'Start it, say where it is with --from HOST:PORT, or use --from-checkpoint.',
    });
  });
  const [shown, expected] = [site.servers[directory.position], directory.server].map(
    (server) => server && tryDecode(decodePublicKey, server.publicKey),
  );
  if (!shown || !expected || !sameKey(shown, expected)) {
    throw new HdlError('KEY_MISMATCH', `The server at ${place} is not that of ${directory.path}: it has another key.`);
  }
  // Site records often name a version that the server has long outgrown.
  const { message } = await resolver.exchange(
    { kind: 'getSiteInfo' },
    { sites: [site], serverPosition: directory.position },
  );
  return { ...site, protocolVersion: message.version };
}
