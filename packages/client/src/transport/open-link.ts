import type { Endpoint } from './endpoint.ts';
import { type Link, type LinkOptions, linkError } from './link.ts';
import { openStreamLink } from './stream-link.ts';
import { openUdpLink } from './udp-link.ts';

/** Sends nothing, so a failure here can never have changed anything. */
export async function openLink(endpoint: Endpoint, options: LinkOptions): Promise<Link> {
  try {
    return await (endpoint.protocol === 'UDP' ? openUdpLink : openStreamLink)(endpoint, options);
  } catch (error) {
    throw linkError(error);
  }
}
