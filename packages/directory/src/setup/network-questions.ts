import { existsSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import { join } from 'node:path';
import { HdlError, type Site, UsageError } from '@hdl/core';
import { isOnThisMachine, likelyOwnAddress, reachOf, whyUnreachable } from '../addresses.ts';
import { FileName } from '../file-names.ts';
import { parseAddress, parsePublicAddress, parseRequired, parseShortNumber } from './answers.ts';
import type { Dialogue } from './dialogue.ts';
import type { Addresses, SetupPlan } from './plan.ts';

const USUAL_PORT = '2641';

export async function askNetwork(
  dialogue: Dialogue,
  independent: boolean,
): Promise<Pick<SetupPlan, 'addresses' | 'ipv6' | 'port' | 'httpPort'>> {
  const dualStack =
    dialogue.isGiven('ipv6-address') ||
    dialogue.isGiven('ipv6-bind-address') ||
    (await dialogue.yesOrNo('dual-stack', 'Serve on both IPv6 and IPv4 (dual-stack)?', false));
  const ipv6 = dualStack ? await askAddresses(dialogue, independent, 6) : undefined;
  const addresses = await askAddresses(dialogue, independent, dualStack ? 4 : undefined);
  const port = await dialogue.answer({
    option: 'port',
    message: 'The TCP and UDP port',
    fallback: USUAL_PORT,
    parse: parseShortNumber,
  });
  const httpPort = await dialogue.answer({
    option: 'http-port',
    message: 'The HTTP and HTTPS port',
    fallback: '8000',
    parse: (answer) => {
      if (parseShortNumber(answer) === port) throw new UsageError(`${port} is the TCP port already.`);
      return Number(answer);
    },
  });
  return { addresses, ipv6, port, httpPort };
}

async function askAddresses(dialogue: Dialogue, independent: boolean, family: 4 | 6 | undefined): Promise<Addresses> {
  const { respondent } = dialogue;
  const [optionStart, label] = [family === 6 ? 'ipv6-' : '', `IP${family ? `v${family}` : ''} address`];
  const loopback = family === 6 ? '::1' : '127.0.0.1';
  const address = await dialogue.answer({
    option: `${optionStart}address`,
    message: `The ${label} at which clients reach this server`,
    fallback: independent ? loopback : likelyOwnAddress(family ?? 4),
    parse: (answer) => parsePublicAddress(answer, family),
  });
  const reason = whyUnreachable(address);
  if (reason && (!independent || reachOf(address) === 'unspecified')) {
    respondent.warn(`${address} ${reason}, so outside clients will not reach the server.`);
  }
  const everyAddress = isIPv6(address) ? '::' : '0.0.0.0';
  const bind = await dialogue.answer({
    option: `${optionStart}bind-address`,
    message: `The ${label} to listen on`,
    fallback: isOnThisMachine(address) || respondent.mode === 'pipe' ? address : everyAddress,
    parse: (answer) => parseAddress(answer, family),
  });
  if (!isOnThisMachine(bind)) {
    respondent.warn(`${bind} is not an address of this machine. Behind NAT or in a container use ${everyAddress}.`);
  }
  return { public: address, bind };
}

/** The site that a mirror copies. Without one, the directory keeps what it has. */
export async function askSource(dialogue: Dialogue, path: string): Promise<Site | undefined> {
  if (dialogue.isGiven('source')) return dialogue.answerUnasked({ option: 'source', parse: findSource });
  if (dialogue.respondent.mode === 'defaults') return undefined;
  const known = existsSync(join(path, FileName.replicationSource));
  if (known && !(await dialogue.yesOrNo('source', 'Mirror another primary than before?', false))) return undefined;
  for (;;) {
    const message = 'The address of the primary server, or "manual" to set replication up later';
    const host = await dialogue.answer({ option: 'source', message, parse: parseRequired });
    if (host.toLowerCase() === 'manual') return undefined;
    const portQuestion = { option: 'source', message: 'Its TCP port', fallback: USUAL_PORT, parse: parseShortNumber };
    const port = await dialogue.answer(portQuestion);
    try {
      return await fetchSource(host, port);
    } catch (error) {
      if (!(error instanceof HdlError)) throw error;
      dialogue.respondent.warn(error.message);
    }
  }
}

async function findSource(place: string): Promise<Site> {
  const [, host, port] = /^([^/]+):(\d+)$/.exec(place) ?? [];
  if (host && port && !existsSync(place)) return fetchSource(host, parseShortNumber(port));
  return (await import('@hdl/client')).loadSite(place);
}

async function fetchSource(host: string, port: number): Promise<Site> {
  return (await import('@hdl/client')).fetchSite(await parseAddress(host), port);
}
