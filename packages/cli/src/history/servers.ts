import { type RestServers, restServers } from '@hdl/client/rest';
import { isPrefixHandle, prefixOf, toBarePrefix } from '@hdl/core';
import { type IdentityFlagValues, requiredCredentials } from '../client/identity.ts';
import { type ClientFlagValues, openResolver } from '../client/with-resolver.ts';

export interface RestFlags extends ClientFlagValues, IdentityFlagValues {
  readonly prefix?: string | undefined;
  readonly json?: boolean | undefined;
}

/** Works with the servers of `--site`, or else those that hold the handle, `--prefix` or the identity's own prefix. */
export async function withServers<T>(
  flags: RestFlags,
  handle: string | undefined,
  work: (servers: RestServers) => Promise<T>,
): Promise<T> {
  const credentials = await requiredCredentials(flags);
  const prefix =
    flags.prefix ?? (isPrefixHandle(credentials.handle) ? credentials.handle : prefixOf(credentials.handle));
  const resolver = await openResolver(flags);
  const sites = await resolver.sitesFor(handle ?? `${toBarePrefix(prefix)}/`).finally(() => resolver.close());
  const servers = restServers(sites, credentials);
  try {
    return await work(servers);
  } finally {
    await servers.close();
  }
}
