import { statSync } from 'node:fs';
import { HdlError, type Site } from '@hdl/core';
import { defaultConfigDir, type LocalRoutes, readLocalAddresses, readLocalRoutes } from './config/directory.ts';
import { Dispatcher } from './lookup/dispatcher.ts';
import type { Resolver, ResolverOptions } from './resolver-types.ts';
import { RootKeeper } from './root/keeper.ts';
import { listNames, openStream } from './routing/streams.ts';
import { readClientSettings } from './settings/index.ts';

const NO_ROUTES: LocalRoutes = { cachingResolver: undefined, byPrefix: new Map(), forAllPrefixes: undefined };

/** Reads the client directory at once, and throws if a file in it cannot be used. It sends nothing until asked. */
export function createResolver(options: ResolverOptions = {}): Resolver {
  const { dispatcher, keeper } = assemble(options);
  const { siteClient } = dispatcher;
  return {
    exchange: (request, sending = {}) => dispatcher.exchange(request, sending),
    send: (request, sending = {}) => dispatcher.exchange(request, sending).then(({ reply }) => reply),
    async *list(request, sending = {}) {
      yield* listNames(siteClient, await dispatcher.sitesForList(request, sending), request, sending);
    },
    openStream: (kind, bodyFor, sending) => openStream(siteClient, kind, bodyFor, sending),
    pipelineFor: (request, sending = {}) => dispatcher.pipelineFor(request, sending),
    sitesFor: (handle, sending = {}) => dispatcher.sitesFor(handle, sending),
    close: () => {
      keeper?.close();
      siteClient.close();
    },
  };
}

function assemble(options: ResolverOptions): { dispatcher: Dispatcher; keeper?: RootKeeper } {
  const { sites, localSites, warn = () => {} } = options;
  const directory = options.configDir ?? defaultConfigDir();
  const readsDirectory = !sites || options.configDir !== undefined;
  const settings = readClientSettings(readsDirectory ? directory : undefined, options.settings, warn);
  const network = {
    ...settings,
    preferredAddress: options.preferredGlobal,
    localAddresses: readsDirectory ? readLocalAddresses(directory) : new Map<string, string>(),
    trace: options.trace ?? (settings.traces ? console.error : undefined),
  };
  const common = { network, namedSites: sites, localSites };
  if (sites)
    return { dispatcher: new Dispatcher({ ...common, routes: NO_ROUTES, root: () => ({ sites, values: [] }) }) };

  if (options.configDir !== undefined) requireFolder(options.configDir);
  const routes = withoutSite(readLocalRoutes(directory), options.ownSite);
  const keeper = new RootKeeper({
    directory,
    settings: { ...settings, refreshesRoot: settings.refreshesRoot && options.refreshesRoot !== false },
    warn,
    dispatcherFor: (root) =>
      new Dispatcher({ ...common, routes: { ...routes, cachingResolver: undefined }, root: () => root }),
  });
  const dispatcher = new Dispatcher({
    ...common,
    routes,
    root: () => keeper.current(),
    onRootUse: () => keeper.noteUse(),
    observe: (request, flags, answer) => keeper.observe(request, flags, answer),
  });
  return { dispatcher, keeper };
}

/** A mistyped name would otherwise mean the public root. */
function requireFolder(path: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return;
  throw new HdlError('FILE', `The client directory ${path} does not exist, or is not a folder.`, {
    remedy: 'Correct its name. To use the Global Handle Registry, make it an empty folder.',
  });
}

/** A caching server shares ~/.handle with the clients that use it, and must not ask itself. */
function withoutSite(routes: LocalRoutes, own: Site | undefined): LocalRoutes {
  const isOwn = ({ servers }: Site): boolean =>
    servers.some(({ publicKey }) => own?.servers.some((server) => server.publicKey.equals(publicKey)));
  return routes.cachingResolver?.some(isOwn) ? { ...routes, cachingResolver: undefined } : routes;
}
