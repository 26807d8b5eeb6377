// From a handle to the answer: inactive prefixes, failures, aliases, then values or a redirect.
import {
  andThen,
  CURRENT_VERSION,
  Flag,
  type HandleValue,
  hasType,
  type MaybePromise,
  prefixHandleOf,
  ResponseCode,
  responseCodeOf,
} from '@hdl/core';
import { type Namespace, namespaceOf, type RootUse } from '../../service/templates/index.ts';
import { ANONYMOUS, type Outcome } from '../../service/types.ts';
import { answerByLocations, listUrlValues, usesLocations } from './locations/index.ts';
import { ALIAS_CHAIN_TOO_LONG, INACTIVE_PREFIX, problemFor } from './problems.ts';
import { redirect, redirectToAlias, urlValuesOf } from './redirect.ts';
import type { LinkRequest, ProxyResponse } from './types.ts';

const MAX_ALIASES = 20;

function lookUp({ proxy, options }: LinkRequest, handle: string): MaybePromise<Outcome> {
  const flags = Flag.publicOnly | Flag.recursive | Flag.cacheCertify | options.flags;
  return proxy.context.service.handle(
    { kind: 'resolve', handle, indexes: options.indexes, types: options.types },
    { caller: ANONYMOUS, flags, version: CURRENT_VERSION, recursionCount: 0 },
  );
}

/** A handle of this server never waits for the root, and another's reaches it only by way of recursion. */
function prefixNamespace({ proxy }: LinkRequest, handle: string): MaybePromise<Namespace | undefined> {
  const { templates } = proxy.context.service;
  const ofPrefixHandle = (root: RootUse): MaybePromise<Namespace | undefined> =>
    andThen(templates.records.readPrefix(prefixHandleOf(handle), root), namespaceOf);
  return andThen(templates.records.isHomed(handle), (homed) => {
    if (!homed) return ofPrefixHandle(templates.records.recurses ? 'wait' : 'never');
    if (!templates.ignoresPrefixHandles) return templates.outerNamespace(handle, 'background');
    // An independent service must set template_ns_override, and can still retire one of its prefixes.
    return andThen(templates.outerNamespace(handle, 'never'), (configured) => configured ?? ofPrefixHandle('never'));
  });
}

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
  if (namespace?.status === 'inactive') return proxy.pages.problem(request, { ...INACTIVE_PREFIX, handle, namespace });
  if (outcome.kind !== 'values' || outcome.values.length === 0) {
    const code = outcome.kind === 'values' ? ResponseCode.valuesNotFound : responseCodeOf(outcome);
    return proxy.pages.problem(request, { ...problemFor(code), handle, namespace });
  }
  const alias = options.ignoreAliases ? undefined : outcome.values.find((value) => hasType(value, 'HS_ALIAS'));
  if (alias) {
    if (aliases.length < MAX_ALIASES) return resolveHandle(link, alias.data.toString(), [...aliases, alias]);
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
  return andThen(lookUp(link, handle), (outcome) =>
    andThen(prefixNamespace(link, handle), (namespace) => answerWith(link, handle, aliases, outcome, namespace)),
  );
}
