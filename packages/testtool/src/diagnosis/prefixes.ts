// Whether the right prefixes are homed, and whether their records at the root lead here.

import type { Resolver } from '@hdl/client';
import {
  hasCode,
  isPrefixHandle,
  prefixHandleOf,
  protocolName,
  type Site,
  type SiteServer,
  toPrefixHandle,
  tryDecode,
} from '@hdl/core';
import { decodePublicKey, sameKey } from '@hdl/core/node';
import { FileName, type ServerDirectory } from '@hdl/directory';
import { sitesOfPrefix } from '../client-test.ts';
import { type Check, fail, failureOf, pass, warning } from '../report.ts';

const MOST_PREFIXES = 20;
const SEND_BUNDLE = `Send a new ${FileName.bundle} to your prefix administrator. hdl setup-server makes one.`;

/** The prefix handles that the configuration suggests this server is for. */
export function intendedPrefixes({ settings }: ServerDirectory): string[] {
  const ofAdmins = settings.server_admins.map(({ handle }) =>
    isPrefixHandle(handle) ? toPrefixHandle(handle) : prefixHandleOf(handle),
  );
  return [...new Set([...settings.auto_homed_prefixes, ...ofAdmins])].slice(0, MOST_PREFIXES);
}

/** `refused` are the intended prefixes for which the server is not responsible. */
export function checkHoming(directory: ServerDirectory, homed: readonly string[], refused: readonly string[]): Check[] {
  const { site, settings } = directory;
  const shown = `${homed.slice(0, MOST_PREFIXES).join(', ')}${homed.length > MOST_PREFIXES ? ' and more' : ''}`;
  const state = homed.length > 0 ? `Homed here: ${shown}.` : 'No prefix is homed here.';
  const howToHome = (prefix: string): string => {
    if (!site.primary) return 'Home it on the primary, and see that replication works.';
    if (settings.auto_homed_prefixes.includes(prefix)) return 'Restart the server, which homes "auto_homed_prefixes".';
    return `Add "${prefix}" to "auto_homed_prefixes" in ${FileName.config} and restart, or use hdl home-na.`;
  };
  if (refused.length === 0) return [homed.length > 0 ? pass(state) : warning(state, howToHome('0.NA/PREFIX'))];
  return refused.map((prefix) => {
    // An administrator may well come from another service's prefix.
    const verdict = homed.length === 0 || settings.auto_homed_prefixes.includes(prefix) ? fail : warning;
    return verdict(`${prefix} is not homed, so its handles get error 301. ${state}`, howToHome(prefix));
  });
}

export function checkPrefixRecords(
  directory: ServerDirectory,
  resolver: Resolver,
  prefixes: readonly string[],
): Promise<Check[]> {
  const checkOne = async (prefix: string): Promise<Check> => {
    try {
      return compareWithRecord(directory, prefix, await sitesOfPrefix(resolver, prefix));
    } catch (error) {
      const { finding, fix } = failureOf(error);
      if (!hasCode(error, 'SERVICE_NOT_FOUND')) return warning(`The record ${prefix} was not checked. ${finding}`, fix);
      return fail(`The root names no service for ${prefix}. ${finding}`, SEND_BUNDLE);
    }
  };
  return Promise.all(prefixes.slice(0, MOST_PREFIXES).map(checkOne));
}

function compareWithRecord({ site, server }: ServerDirectory, prefix: string, sites: readonly Site[]): Check {
  const listed = sites.flatMap(({ servers }) => servers);
  const sameAddress = listed.filter(({ address }) => address === server.address);
  const withOurKey = listed.filter((other) => hasSameKey(other, server));
  const entries = withOurKey.filter((other) => sameAddress.includes(other));
  if (entries.some((entry) => describeServer(entry) === describeServer(server))) {
    return pass(`The prefix record ${prefix} leads to this server.`);
  }
  const says = (servers: readonly SiteServer[]): string =>
    `The prefix record ${prefix} says ${servers.map(describeServer).join('; ')}, but this server is ${describeServer(server)}.`;
  if (withOurKey.length > 0) return fail(says(withOurKey), SEND_BUNDLE);
  if (sameAddress.some((other) => describeServer(other) === describeServer(server))) {
    return fail(`The prefix record ${prefix} has another key for ${server.address} than this server's.`, SEND_BUNDLE);
  }
  // A mirror need not be public.
  return (site.primary ? fail : warning)(says(listed), SEND_BUNDLE);
}

function hasSameKey(a: SiteServer, b: SiteServer): boolean {
  const [first, second] = [a, b].map(({ publicKey }) => tryDecode(decodePublicKey, publicKey));
  return first !== undefined && second !== undefined && sameKey(first, second);
}

function describeServer({ address, interfaces }: SiteServer): string {
  const ports = interfaces.map(({ protocol, port }) => `${protocolName(protocol) ?? protocol} ${port}`);
  return `${address} (${ports.sort().join(', ')})`;
}
