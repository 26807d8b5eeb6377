import { DEFAULT_FLAGS, expectReply, type Resolver, ResponseError, type SendOptions } from '@hdl/client';
import { Flag, type HandleValue, ResponseCode, responseCodeOf } from '@hdl/core';
import type { ServerDirectory } from '@hdl/directory';

const NOTHING_THERE: readonly number[] = [ResponseCode.handleNotFound, ResponseCode.valuesNotFound];

/** The public values of a handle as they are now, or none if it does not exist. */
export async function currentValues(
  resolver: Resolver,
  handle: string,
  sites?: SendOptions['sites'],
): Promise<readonly HandleValue[]> {
  const flags = sites?.some(({ primary }) => !primary) ? DEFAULT_FLAGS : DEFAULT_FLAGS | Flag.authoritative;
  const reply = await resolver.send({ kind: 'resolve', handle, indexes: [], types: [] }, { flags, sites });
  return NOTHING_THERE.includes(responseCodeOf(reply)) ? [] : expectReply(reply, 'values').values;
}

/** Finds an identity as the server would: at its own site, and unless it is independent, through the root. */
export async function identityValues(
  { site, service }: ServerDirectory,
  resolver: Resolver,
  handle: string,
): Promise<readonly HandleValue[]> {
  if (handle.startsWith('0.') && !service.independent) return currentValues(resolver, handle);
  try {
    return await currentValues(resolver, handle, [site]);
  } catch (error) {
    const elsewhere = error instanceof ResponseError && error.responseCode === ResponseCode.notResponsible;
    if (!elsewhere || service.independent) throw error;
    return currentValues(resolver, handle);
  }
}
