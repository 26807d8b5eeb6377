import { askInterface, describeEndpoint, type Endpoint, endpointsOf } from '@hdl/client';
import { HdlError, protocolName, type Site } from '@hdl/core';
import type { Probe } from './report.ts';

export interface ProbeOptions {
  readonly timeoutMs: number;
}

export interface ProbeResult {
  readonly endpoint: Endpoint;
  readonly probe: Probe;
  /** The site record that the interface gave. */
  readonly site: Site | undefined;
}

const TRIES = 10;
const TRIES_WITHOUT_AN_ANSWER = 2;
const MOST_LOSS_PERCENT = 30;

/** Every interface of every server, at each of its addresses. */
export function interfacesOf(sites: readonly Site[]): Endpoint[] {
  const endpoints = sites.flatMap((site) =>
    site.servers.flatMap((server, position) =>
      server.interfaces.flatMap((offer) => {
        const protocol = protocolName(offer.protocol);
        const narrowed = { ...site, servers: site.servers.with(position, { ...server, interfaces: [offer] }) };
        return endpointsOf(narrowed, { handle: '', service: 'any', protocols: protocol ? [protocol] : [], position });
      }),
    ),
  );
  const distinct = [...new Map(endpoints.map((endpoint) => [describeEndpoint(endpoint), endpoint])).values()];
  const addresses = distinct.map(({ address }) => address);
  return distinct.sort((a, b) => addresses.indexOf(a.address) - addresses.indexOf(b.address));
}

/** Asks for the site record several times in a row. Any answer counts. */
async function probeInterface(endpoint: Endpoint, { timeoutMs }: ProbeOptions): Promise<ProbeResult> {
  const times: number[] = [];
  let site: Site | undefined;
  let cause: string | undefined;
  let sent = 0;
  for (; sent < (times.length > 0 ? TRIES : TRIES_WITHOUT_AN_ANSWER); sent++) {
    try {
      const options = { timeoutMs, repeatable: false };
      const { reply, milliseconds } = await askInterface(endpoint, { kind: 'getSiteInfo' }, options);
      times.push(milliseconds);
      if (reply.kind === 'site') site = reply.site;
    } catch (error) {
      if (!(error instanceof HdlError)) throw error;
      cause = error.message;
    }
  }
  const { address, protocol, port } = endpoint;
  const lossPercent = Math.round(100 * (1 - times.length / sent));
  const total = times.reduce((sum, time) => sum + time, 0);
  const averageMs = times.length > 0 ? Number((total / times.length).toFixed(2)) : undefined;
  const passed = lossPercent <= MOST_LOSS_PERCENT;
  return { endpoint, probe: { address, protocol, port, passed, averageMs, lossPercent, cause }, site };
}

export function probeAll(endpoints: readonly Endpoint[], options: ProbeOptions): Promise<ProbeResult[]> {
  return Promise.all(endpoints.map((endpoint) => probeInterface(endpoint, options)));
}
