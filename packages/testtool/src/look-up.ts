import { DEFAULT_FLAGS, type Resolver, ResponseError, type SendOptions, valuesIn } from '@hdl/client';
import { Flag, type HandleValue, ResponseCode, resolveRequest } from '@hdl/core';
import type { ServerDirectory } from '@hdl/directory';

/** The public values of a handle as they are now, or none if it does not exist. */
export async function currentValues(
  resolver: Resolver,
  handle: string,
  sites?: SendOptions['sites'],
): Promise<readonly HandleValue[]> {
  const flags = sites?.some(({ primary }) => !primary) ? DEFAULT_FLAGS : DEFAULT_FLAGS | Flag.authoritative;
  return valuesIn(await resolver.send(resolveRequest(handle), { flags, sites })) ?? [];
}

/** Finds an identity as the server would: at its own site, and unless it is independent, through the root. */
export async function identityValues(
  { site, settings }: ServerDirectory,
  resolver: Resolver,
  handle: string,
): Promise<readonly HandleValue[]> {
  if (handle.startsWith('0.') && !settings.independent) return currentValues(resolver, handle);
  try {
    return await currentValues(resolver, handle, [site]);
  } catch (error) {
    const elsewhere = error instanceof ResponseError && error.responseCode === ResponseCode.notResponsible;
    if (!elsewhere || settings.independent) throw error;
    return currentValues(resolver, handle);
  }
}
