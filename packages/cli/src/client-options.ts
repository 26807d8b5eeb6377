import { createResolver, defaultConfigDir, loadSite, type Resolver, type ResolverOptions } from '@hdl/client';
import { printable } from '@hdl/core';

export interface ClientFlagValues {
  readonly site?: string | undefined;
  readonly 'config-dir'?: string | undefined;
}

/** The resolver that `clientFlags` describe. The caller closes it. */
export async function openResolver(flags: ClientFlagValues, options: ResolverOptions = {}): Promise<Resolver> {
  return createResolver({
    configDir: flags['config-dir'] ?? (flags.site ? defaultConfigDir() : undefined),
    sites: flags.site ? [await loadSite(flags.site)] : undefined,
    warn: (message) => console.error(`Warning: ${printable(message)}`),
    ...options,
  });
}
