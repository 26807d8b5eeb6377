import { HdlError, type HomeRequest, type Site } from '@hdl/core';
import { expectReply } from './errors.ts';
import type { Resolver, SendOptions } from './resolver-types.ts';

/** A prefix has to be homed, or unhomed, on every server of a site. The first refusal is thrown. */
export async function homeOnSite(
  resolver: Resolver,
  site: Site,
  request: HomeRequest,
  options: SendOptions,
): Promise<void> {
  if (!site.primary) {
    throw new HdlError('NOT_PRIMARY', 'That site is a mirror, which takes its prefixes from its primary.', {
      remedy: 'Name a server of the primary site.',
    });
  }
  for (const serverPosition of site.servers.keys()) {
    expectReply(await resolver.send(request, { ...options, sites: [site], serverPosition }), 'done');
  }
}
