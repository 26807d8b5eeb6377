// Asking other services on a client's behalf.

import type { Resolver } from '@hdl/client';
import { Flag, hasCode, messageOf, type ResolveRequest, refuse, type VerifyRequest, version } from '@hdl/core';
import { TooBusyError } from '../limits/work-queue.ts';
import { askElsewhere } from './lookups.ts';
import type { ServerParts } from './parts.ts';
import type { Call, Outcome } from './types.ts';

export const UNDERSTANDS_REFERRALS = version(2, 10);
const MAX_RECURSION_COUNT = 10;
const PASSED_ON = Flag.authoritative | Flag.certify | Flag.cacheCertify | Flag.doNotRefer;

/** Gives `undefined` unless this server relays such a request. */
export function relay(
  parts: ServerParts,
  request: ResolveRequest | VerifyRequest,
  call: Call,
): Promise<Outcome> | undefined {
  const { type, settings } = parts.directory;
  const wanted = type === 'cache' || (settings.allow_recursion && (call.flags & Flag.recursive) !== 0);
  return wanted && parts.resolver ? ask(parts.resolver, request, call) : undefined;
}

/** For a client too old to follow a prefix referral itself. */
export async function followReferral(parts: ServerParts, request: ResolveRequest, call: Call): Promise<Outcome> {
  if (parts.resolver && parts.directory.settings.perform_recursion_for_legacy_prefix_referral)
    return ask(parts.resolver, request, call);
  return refuse('serverError', 'Another service holds that prefix, and this client is too old to be referred to it.');
}

async function ask(resolver: Resolver, request: ResolveRequest | VerifyRequest, call: Call): Promise<Outcome> {
  if (call.recursionCount >= MAX_RECURSION_COUNT) return refuse('recursionTooDeep');
  // A challenge cannot be passed on, so only public values can be. A verdict must be tied to its question.
  const required = request.kind === 'resolve' ? Flag.publicOnly : Flag.certify | Flag.requestDigest;
  const options = { flags: (call.flags & PASSED_ON) | required, recursionCount: call.recursionCount + 1 };
  try {
    const reply = await askElsewhere(resolver, request, options);
    if (reply.kind === 'values') return { ...reply, handle: request.handle };
    if (reply.kind === 'refusal' || reply.kind === 'referral' || reply.kind === 'verified') return reply;
    return refuse('serverError', 'The service of that handle gave an unexpected answer.');
  } catch (error) {
    if (error instanceof TooBusyError) throw error;
    if (hasCode(error, 'SERVICE_NOT_FOUND')) return refuse('handleNotFound', messageOf(error));
    return refuse('serverError', `The service of that handle could not be asked: ${messageOf(error)}`);
  }
}
