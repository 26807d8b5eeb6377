import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { createServer, isIPv4 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { codeOf, messageOf } from '@hdl/core';
import type { ListenerConfig, ServerDirectory } from '@hdl/directory';

export interface Binding {
  readonly host: string;
  readonly port: number;
  readonly family: number;
  /** Set where another listener takes IPv4 on the same port. */
  readonly ipv6Only: boolean;
}

/** A socket bound to every address reports an IPv4 sender in IPv6 form. */
export function plainAddress(address = ''): string {
  return address.startsWith('::ffff:') ? address.slice('::ffff:'.length) : address;
}

/** No configured address means every one: IPv6 and IPv4 where the machine has both. */
export async function bindingOf({ listeners }: ServerDirectory, config: ListenerConfig): Promise<Binding> {
  const hasIPv6 = (): boolean =>
    Object.values(networkInterfaces()).some((all) => all?.some(({ family }) => family === 'IPv6'));
  const { address: host, family } = await lookup(config.address ?? (hasIPv6() ? '::' : '0.0.0.0'));
  const isIPv4Twin = ({ kind, port, address }: ListenerConfig): boolean =>
    kind === config.kind && port === config.port && isIPv4(address ?? '');
  return { host, port: config.port, family, ipv6Only: family === 6 && listeners.some(isIPv4Twin) };
}

export function explainBindFailure({ name, kind, address, port }: ListenerConfig, error: unknown): string {
  const listener = `${name} cannot listen on ${kind === 'udp' ? 'UDP' : 'TCP'} port ${port}`;
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return `${listener}: it is already in use. Stop the program that uses it, or change bind_port in config.dct.`;
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return `${listener}: ${address} is not an address of this machine. Set bind_address to 0.0.0.0; the public address goes in siteinfo.json.`;
    case 'EACCES':
      return `${listener}: this user may not open it. Choose a bind_port above 1023.`;
    default:
      return `${listener}: ${messageOf(error)}`;
  }
}

/** For a start that has failed already: tries each port, so that one run names every problem. */
export async function findTakenPorts(directory: ServerDirectory): Promise<string[]> {
  const problems: string[] = [];
  for (const config of directory.listeners) {
    try {
      const binding = await bindingOf(directory, config);
      const type = binding.family === 6 ? 'udp6' : 'udp4';
      const probe =
        config.kind === 'udp' ? createSocket(type).bind(binding.port, binding.host) : createServer().listen(binding);
      await once(probe, 'listening').finally(() => probe.close());
    } catch (error) {
      problems.push(explainBindFailure(config, error));
    }
  }
  return problems;
}
