// The mistakes that show when the server is asked.

import { isIP } from 'node:net';
import { askInterface, describeEndpoint, type Endpoint } from '@hdl/client';
import { encodeSite, Flag, ResponseCode, resolveRequest, responseCodeOf, type Site, toBarePrefix } from '@hdl/core';
import { serverPosition } from '@hdl/core/node';
import { isOnThisMachine, reachOf, type ServerDirectory, siteFileOf } from '@hdl/directory';
import { type ProbeOptions, type ProbeResult, probeAll } from '../probes.ts';
import { type Check, fail, warning } from '../report.ts';

const PROTOCOL_OF_KIND = { udp: 'UDP', tcp: 'TCP', http: 'HTTP' } as const;

export interface RunningServer {
  /** A way to reach it that has worked. Absent if there is none. */
  readonly endpoint: Endpoint | undefined;
  readonly checks: readonly Check[];
}

/** Explains the probes of the site record. Where they failed it tries the listeners, to tell a firewall from a stop. */
export async function examineServer(
  directory: ServerDirectory,
  results: readonly ProbeResult[],
  options: ProbeOptions,
): Promise<RunningServer> {
  const isOwn = ({ server }: Endpoint): boolean => server?.serverId === directory.server.serverId;
  const own = results.filter(({ endpoint }) => isOwn(endpoint));
  const allPassed = own.length > 0 && own.every(({ probe }) => probe.passed);
  const local = allPassed ? [] : await probeAll(listenerEndpoints(directory), options);
  const answering = [...own, ...local].find(({ probe }) => probe.passed);

  const checks = results.flatMap((result) => {
    if (result.probe.passed || (isOwn(result.endpoint) && !answering)) return [];
    return explainSilence(result, isOwn(result.endpoint) ? local : []);
  });
  if (!answering)
    checks.push(fail('The server does not answer on any port.', `Start it: hdl server ${directory.path}`));
  const served = [...own, ...local].find(({ site }) => site)?.site;
  return { endpoint: answering?.endpoint, checks: [...checks, ...compareWithFile(directory, served)] };
}

function listenerEndpoints({ listeners }: ServerDirectory): Endpoint[] {
  return listeners
    .filter(({ address, port }) => port > 0 && (!address || !isIP(address) || isOnThisMachine(address)))
    .map(({ kind, address = '0.0.0.0', port }) => {
      const loopback = address.includes(':') ? '::1' : '127.0.0.1';
      return {
        protocol: PROTOCOL_OF_KIND[kind],
        address: reachOf(address) === 'unspecified' ? loopback : address,
        port,
      };
    });
}

function explainSilence({ endpoint, probe }: ProbeResult, local: readonly ProbeResult[]): Check {
  const name = describeEndpoint(endpoint);
  if (probe.averageMs !== undefined) {
    return fail(`${name} lost ${probe.lossPercent}% of the requests.`, "Look at the network and the server's load.");
  }
  const finding = `${name} does not answer (${probe.cause})`;
  const twin = local.find(({ probe: { passed, protocol } }) => passed && protocol === endpoint.protocol);
  if (!twin)
    return fail(`${finding}.`, 'See that its server runs and has that listener, and that no firewall shuts it.');
  return fail(
    `${finding}, though the server does at ${describeEndpoint(twin.endpoint)}.`,
    'Correct the site record, or open and forward that port. Some routers let only outsiders through: try from there.',
  );
}

function compareWithFile({ path, site }: ServerDirectory, served: Site | undefined): Check[] {
  if (!served || encodeSite(served).equals(encodeSite(site))) return [];
  const finding = `The server that answers has another site record than ${siteFileOf(path)}.`;
  const fix = 'Restart it if the file was changed. Otherwise another server has this address and port.';
  const keysOf = ({ servers }: Site): string => servers.map(({ publicKey }) => publicKey.toString('hex')).join();
  return [keysOf(served) === keysOf(site) ? warning(finding, fix) : fail(finding, fix)];
}

/** Whether the server takes itself to be responsible for the prefix. */
export async function servesPrefix(
  { site, position }: ServerDirectory,
  endpoint: Endpoint,
  prefix: string,
  options: ProbeOptions,
): Promise<boolean | undefined> {
  const names = Array.from(
    { length: 100 * site.servers.length },
    (_, n) => `${toBarePrefix(prefix)}/HDL-TESTTOOL-${n}`,
  );
  const handle = names.find((name) => serverPosition(name, site.hashOption, site.servers.length) === position);
  if (!handle) return undefined;
  const request = resolveRequest(handle);
  const code = responseCodeOf((await askInterface(endpoint, request, { ...options, flags: Flag.publicOnly })).reply);
  if (code === ResponseCode.notResponsible) return false;
  return code === ResponseCode.handleNotFound || code === ResponseCode.success ? true : undefined;
}
