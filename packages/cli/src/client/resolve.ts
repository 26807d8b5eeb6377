import { DEFAULT_FLAGS } from '@hdl/client';
import { Flag, handleFromPasted, resolveRequest, UsageError } from '@hdl/core';
import { optionalCredentials } from '../identity.ts';
import { reportAnswer } from './report-answer.ts';
import { type CommandFlags, tracesByDefault, withResolver } from './with-resolver.ts';

export interface ResolveFlags extends CommandFlags {
  readonly type?: readonly string[] | undefined;
  readonly index?: readonly number[] | undefined;
  readonly authoritative?: boolean | undefined;
  readonly certified?: boolean | undefined;
}

export async function resolveHandle(pasted: string, flags: ResolveFlags, alwaysTraces: boolean): Promise<object> {
  const handle = handleFromPasted(pasted);
  if (!handle.trim()) throw new UsageError('No handle is given.', { remedy: 'Name one like 12345/report.' });
  const credentials = await optionalCredentials(flags);
  const asked = DEFAULT_FLAGS | (flags.authoritative ? Flag.authoritative : 0) | (flags.certified ? Flag.certify : 0);
  const request = resolveRequest(handle, { types: flags.type, indexes: flags.index });
  return withResolver(flags, alwaysTraces || tracesByDefault(flags), async (resolver) => {
    const answer = await resolver.exchange(request, {
      credentials,
      flags: credentials ? asked & ~Flag.publicOnly : asked,
    });
    return reportAnswer(handle, answer, flags);
  });
}
