import { createResolver, type Resolver } from '@hdl/client';
import { andThen } from '@hdl/core';
import type { ServerDirectory } from '@hdl/directory';
import type { Store } from '@hdl/storage';
import type { Logs } from './logs/index.ts';
import type { ServerParts } from './service/parts.ts';

/** The server as a client of others. */
export function createServerResolvers(
  directory: ServerDirectory,
  store: Store,
  logs: Logs,
  configDir: string | undefined,
): Pick<ServerParts, 'resolver' | 'siteResolver'> {
  const { settings, network, site } = directory;
  const traces = [settings, network].some((keys) => keys.trace_resolution || keys.trace_outgoing_messages);
  const common = {
    configDir,
    settings: network,
    trace: traces ? (line: string) => logs.errors.info(line.trim()) : undefined,
    warn: (message: string) => logs.errors.warn(message),
  };
  const shortCut = settings.enable_homed_prefix_na_lookup_optimization;
  const worldResolver = (): Resolver =>
    createResolver({
      ...common,
      ownSite: site,
      refreshesRoot: settings.auto_update_root_info,
      preferredGlobal: settings.preferred_global,
      localSites: (prefixHandle) =>
        andThen(shortCut && store.isHomed(prefixHandle), (homed) => (homed ? [site] : undefined)),
    });
  return {
    resolver: settings.independent ? undefined : worldResolver(),
    siteResolver: site.servers.length > 1 ? createResolver({ ...common, sites: [site] }) : undefined,
  };
}
