import { createResolver, defaultConfigDir, loadSite, type Resolver, type ResolverOptions } from '@hdl/client';
import { printable, type Site } from '@hdl/core';

export interface ClientFlagValues {
  readonly site?: string | Site | undefined;
  readonly 'config-dir'?: string | undefined;
}

/** The resolver that `clientFlags` describe. The caller closes it. */
export async function openResolver(flags: ClientFlagValues, options: ResolverOptions = {}): Promise<Resolver> {
  const site = typeof flags.site === 'string' ? flags.site && (await loadSite(flags.site)) : flags.site;
  return createResolver({
    configDir: flags['config-dir'] || (site ? defaultConfigDir() : undefined),
    sites: site ? [site] : undefined,
    warn: (message) => console.error(`Warning: ${printable(message)}`),
    ...options,
  });
}
