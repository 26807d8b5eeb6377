import { createResolver, type Resolver } from '@hdl/client';
import { andThen } from '@hdl/core';
import type { ServerDirectory } from '@hdl/directory';
import type { Store } from '@hdl/storage';
import type { ServerParts } from './context.ts';
import type { Logs } from './logs/types.ts';

/** The server as a client of others. */
export function createServerResolvers(
  directory: ServerDirectory,
  store: Store,
  logs: Logs,
  configDir: string | undefined,
): Pick<ServerParts, 'resolver' | 'siteResolver'> {
  const { settings, serverSettings, site, service } = directory;
  const traces = ['trace_resolution', 'trace_outgoing_messages'].some(
    (key) => settings.boolean(key, false) || serverSettings.boolean(key, false),
  );
  const common = {
    configDir,
    settings,
    trace: traces ? (line: string) => logs.errors.info(line.trim()) : undefined,
    warn: (message: string) => logs.errors.warn(message),
  };
  const shortCut = serverSettings.boolean('enable_homed_prefix_na_lookup_optimization', true);
  const worldResolver = (): Resolver =>
    createResolver({
      ...common,
      ownSite: site,
      refreshesRoot: serverSettings.boolean('auto_update_root_info', true),
      preferredGlobal: serverSettings.string('preferred_global'),
      localSites: (prefixHandle) =>
        andThen(shortCut && store.isHomed(prefixHandle), (homed) => (homed ? [site] : undefined)),
    });
  return {
    resolver: service.independent ? undefined : worldResolver(),
    siteResolver: site.servers.length > 1 ? createResolver({ ...common, sites: [site] }) : undefined,
  };
}
