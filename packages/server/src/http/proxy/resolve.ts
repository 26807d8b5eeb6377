// From a handle to the answer: inactive prefixes, failures, aliases, then values or a redirect.

import {
  andThen,
  Flag,
  type HandleValue,
  hasType,
  type MaybePromise,
  type Namespace,
  ResponseCode,
  resolveRequest,
  responseCodeOf,
} from '@hdl/core';
import { stepsOfRecord } from '@hdl/core/node';
import { type Outcome, publicCall } from '../../service/types.ts';
import { answerByLocations, listUrlValues, usesLocations } from './locations/index.ts';
import { ALIAS_CHAIN_TOO_LONG, INACTIVE_PREFIX, problemFor } from './problems.ts';
import { redirect, redirectToAlias, urlValuesOf } from './redirect.ts';
import type { ProxyResponse } from './send.ts';
import type { LinkRequest } from './types.ts';

const MAX_ALIASES = 20;

function answerWithValues(
  link: LinkRequest,
  handle: string,
  values: readonly HandleValue[],
  namespace: Namespace | undefined,
): MaybePromise<ProxyResponse> {
  const showValues = (): ProxyResponse => link.proxy.pages.values(link.request, handle, values);
  const { action } = link.options;
  if (action === 'showvalues') return showValues();
  const urls = urlValuesOf(values);
  if (usesLocations(values, urls, namespace)) {
    return answerByLocations(link, { handle, values, urls, namespace }).then((answer) => answer ?? showValues());
  }
  const chosen = urls.plain[0] ?? urls.subtypes[0];
  if (!chosen) return showValues();
  if (action === 'showurls') return listUrlValues(urls);
  return redirect(link, handle, { url: chosen.data.toString(), status: 302, basis: [chosen] });
}

function answerWith(
  link: LinkRequest,
  handle: string,
  aliases: readonly HandleValue[],
  outcome: Outcome,
  namespace: Namespace | undefined,
): MaybePromise<ProxyResponse> {
  const { proxy, request, options } = link;
  if (namespace?.inactive) return proxy.pages.problem(request, { ...INACTIVE_PREFIX, handle, namespace });
  if (outcome.kind !== 'values' || outcome.values.length === 0) {
    const code = outcome.kind === 'values' ? ResponseCode.valuesNotFound : responseCodeOf(outcome);
    return proxy.pages.problem(request, { ...problemFor(code), handle, namespace });
  }
  const alias = options.ignoreAliases ? undefined : outcome.values.find((value) => hasType(value, 'HS_ALIAS'));
  if (alias) {
    const follow = (): MaybePromise<ProxyResponse> => resolveHandle(link, alias.data.toString(), [...aliases, alias]);
    if (aliases.length < MAX_ALIASES) return andThen(link.budget.pace.take(stepsOfRecord(outcome.values)), follow);
    return proxy.pages.problem(request, { ...ALIAS_CHAIN_TOO_LONG, handle, namespace });
  }
  const redirects = options.action === 'redirect' || options.action === 'metadata';
  if (aliases.length > 0 && redirects && request.method !== 'POST') return redirectToAlias(link, handle, aliases);
  return answerWithValues(link, handle, outcome.values, namespace);
}

/** Does not await for a stored handle with a plain URL. `aliases` are those followed so far. */
export function resolveHandle(
  link: LinkRequest,
  handle: string,
  aliases: readonly HandleValue[] = [],
): MaybePromise<ProxyResponse> {
  const { proxy, request, options } = link;
  const { service } = proxy.context;
  const call = publicCall(Flag.recursive | Flag.cacheCertify | options.flags, link.budget);
  return andThen(service.handle(resolveRequest(handle, options), call), (outcome) =>
    andThen(service.handle({ kind: 'readPrefixNamespace', handle }, call), (prefix) =>
      prefix.kind === 'refusal'
        ? proxy.pages.problem(request, { ...problemFor(prefix.code), handle })
        : answerWith(link, handle, aliases, outcome, prefix.namespace),
    ),
  );
}
