import type { Resolver } from '@hdl/client';
import { isPrefixHandle, type Site, toBarePrefix } from '@hdl/core';
import { interfacesOf, type ProbeOptions, probeAll } from './probes.ts';
import { fail, failureOf, type Report } from './report.ts';

/** The sites that serve the handles of a prefix, as opposed to its prefix handle. */
export function sitesOfPrefix(resolver: Resolver, prefix: string): Promise<readonly Site[]> {
  return resolver.sitesFor(`${toBarePrefix(prefix)}/any`);
}

/** Tries every interface of the service of a prefix or handle, or else of the root. */
export async function testClient(resolver: Resolver, name: string | undefined, options: ProbeOptions): Promise<Report> {
  const test = 'Client';
  try {
    const isPrefix = name && (isPrefixHandle(name) || !name.includes('/'));
    const sites = await (isPrefix ? sitesOfPrefix(resolver, name) : resolver.sitesFor(name ?? '0.NA/0.NA'));
    const probes = (await probeAll(interfacesOf(sites), options)).map(({ probe }) => probe);
    return { test, probes, checks: probes.length > 0 ? [] : [fail('The site records name no interface.')] };
  } catch (error) {
    return { test, probes: [], checks: [failureOf(error)] };
  }
}
