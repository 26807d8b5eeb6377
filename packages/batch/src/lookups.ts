import { type Resolver, type SendOptions, valuesIn } from '@hdl/client';
import {
  errorLine,
  Flag,
  type HandleValue,
  isAbsent,
  type Reply,
  ResponseCode,
  resolveRequest,
  responseCodeOf,
  type ValueFilter,
} from '@hdl/core';

/** From a primary and not from a cache, private values included. */
const CURRENT_STATE_FLAGS = Flag.recursive | Flag.cacheCertify | Flag.authoritative;
/** A record with private values answers this with a challenge, which comes back as a refusal. */
export const ANONYMOUS_LOOK: SendOptions = { flags: CURRENT_STATE_FLAGS, bulk: true };

export interface CurrentValues {
  readonly exists: boolean;
  readonly values: readonly HandleValue[];
  /** Whether there are private values that this identity may not read. */
  readonly partial: boolean;
}

export function isRefusal(reply: Reply, ...codes: number[]): boolean {
  return reply.kind === 'refusal' && codes.includes(reply.code);
}

/** The log's words for a reply that is no success. */
export function failureOf(reply: Reply): string | undefined {
  if (reply.kind === 'refusal') return errorLine(reply);
  return reply.kind === 'referral' ? errorLine({ code: reply.code, message: reply.handle }) : undefined;
}

/** What the primary holds now, as far as the identity may read it. Gives the failure if it will not say. */
export async function readCurrent(
  resolver: Resolver,
  query: ValueFilter & { readonly handle: string },
  options: SendOptions,
): Promise<CurrentValues | { readonly failure: string }> {
  const request = resolveRequest(query.handle, query);
  // Most records are public, and an anonymous read needs no session.
  let reply = await resolver.send(request, ANONYMOUS_LOOK);
  if (options.credentials && isRefusal(reply, ResponseCode.authenticationNeeded)) {
    reply = await resolver.send(request, {
      ...options,
      flags: ((options.flags ?? 0) & ~Flag.publicOnly) | CURRENT_STATE_FLAGS,
    });
  }
  const partial = reply.kind === 'refusal' && reply.code >= ResponseCode.notAuthorized;
  if (partial) reply = await resolver.send(request, { flags: CURRENT_STATE_FLAGS | Flag.publicOnly });
  if (reply.kind !== 'values' && !isAbsent(responseCodeOf(reply)))
    return { failure: failureOf(reply) ?? 'The server sent no values.' };
  const values = valuesIn(reply);
  return { exists: values !== undefined, values: values ?? [], partial };
}
