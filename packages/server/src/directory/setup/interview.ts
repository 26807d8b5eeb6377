// Scripts pipe their answers in, so the order of the questions is Handle.Net's and must stay so.
import { existsSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import { join } from 'node:path';
import {
  decodeSiteFile,
  foldCase,
  HdlError,
  parseReference,
  prefixOf,
  readSmallFile,
  type Site,
  tryDecode,
  UsageError,
} from '@hdl/core';
import { isOnThisMachine, likelyOwnAddress, reachOf, whyUnreachable } from '../addresses.ts';
import { FileName } from '../file-names.ts';
import { siteFileOf } from '../site-record.ts';
import {
  parseAddress,
  parseEmail,
  parsePhone,
  parsePrefix,
  parsePublicAddress,
  parseRequired,
  parseRotation,
  parseShortNumber,
} from './answers.ts';
import { Dialogue, type Respondent } from './dialogue.ts';
import { chooseKey, type KeyTopic, protectKey } from './key-questions.ts';
import type { Addresses, Contact, Role, SetupPlan } from './plan.ts';
import { identityKeyFiles, SERVER_KEY_FILES } from './write.ts';

export interface SetupInputs {
  /** The command's options by name. Each answers its question in advance. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly serverPassphrase: Buffer | undefined;
  readonly identityPassphrase: Buffer | undefined;
  readonly respondent: Respondent;
  /** Takes a server directory, a site file or HOST:PORT. */
  readonly findSite: (source: string) => Promise<Site>;
}

type Kind = Pick<SetupPlan, 'role' | 'independent'>;

const ROLE_OPTIONS = { primary: 'primary', mirror: 'mirror', caching: 'cache' } as const;
const KIND_MENU = {
  primary: 'A primary server, for a prefix that is registered with the global root',
  mirror: 'A mirror of a primary server',
  cache: 'A caching server, which stores no handles',
  independent: 'An independent service, which never contacts the root',
};

/** Gathers every answer of a set-up, and writes nothing. */
export async function planSetup(path: string, inputs: SetupInputs): Promise<SetupPlan> {
  const dialogue = new Dialogue(inputs.respondent, inputs.options);
  await confirmRepeat(dialogue, path);
  const kind = await askKind(dialogue, inputs.options);
  const names = await askNames(dialogue, kind);
  const network = await askNetwork(dialogue, kind);
  const logging = await askLogging(dialogue);

  const topics = keyTopics(kind.role, inputs);
  const replicationKey = kind.role === 'mirror' ? await chooseKey(dialogue, path, topics.identity) : undefined;
  const source = kind.role === 'mirror' ? await askSource(dialogue, path, inputs.findSite) : undefined;
  const about = await askAboutSite(dialogue, path, kind);
  const udp = !(await dialogue.yesOrNo('no-udp', 'Disable UDP, as some firewalls require?', false));

  const serverKey = await protectKey(dialogue, topics.server, await chooseKey(dialogue, path, topics.server));
  const chosen = kind.role === 'primary' ? await chooseKey(dialogue, path, topics.identity) : replicationKey;
  const identityKey = chosen && (await protectKey(dialogue, topics.identity, chosen));
  return { ...kind, ...names, ...network, ...logging, ...about, source, udp, serverKey, identityKey };
}

async function confirmRepeat(dialogue: Dialogue, path: string): Promise<void> {
  if (dialogue.respondent.mode !== 'terminal' || !existsSync(join(path, FileName.config))) return;
  const question = `${path} is set up already. Write a new config.dct and site record, keeping copies of the old?`;
  if (!(await dialogue.yesOrNo('yes', question, false))) throw new HdlError('NOT_CONFIRMED', 'Nothing was changed.');
}

async function askKind(dialogue: Dialogue, options: SetupInputs['options']): Promise<Kind> {
  const independent = options.independent === true;
  const [role, other] = Object.entries(ROLE_OPTIONS).flatMap(([option, role]) => (options[option] ? [role] : []));
  if (other) throw new UsageError('Give only one of --primary, --mirror and --caching.');
  if (role === 'cache' && independent) throw new UsageError('A caching server cannot be independent.');
  if (options.source !== undefined && role !== 'mirror') throw new UsageError('--source is for --mirror only.');
  if (role || independent || dialogue.respondent.mode === 'defaults') return { role: role ?? 'primary', independent };
  if (dialogue.respondent.mode === 'pipe') {
    const primary = await dialogue.yesOrNo('primary', 'Is this a primary server, not a mirror?', true);
    return { role: primary ? 'primary' : 'mirror', independent };
  }
  const message = 'What kind of server is this?';
  const chosen = await dialogue.respondent.ask({ option: 'primary', message, choices: KIND_MENU });
  const chosenRole = Object.values(ROLE_OPTIONS).find((name) => name === chosen);
  return { role: chosenRole ?? 'primary', independent: !chosenRole };
}

async function askNames(dialogue: Dialogue, { role, independent }: Kind): Promise<Pick<SetupPlan, 'prefix' | 'admin'>> {
  const question = {
    option: 'prefix',
    message: independent ? 'The prefix of its handles' : 'Your prefix, if you have one already',
    fallback: independent ? '12345' : undefined,
    parse: (answer: string) => (answer ? parsePrefix(answer) : undefined),
  };
  const asked = dialogue.respondent.mode === 'terminal' && role !== 'cache';
  const prefix = await (asked ? dialogue.answer(question) : dialogue.answerUnasked(question));
  const admin = await dialogue.answerUnasked({
    option: 'admin',
    parse: (answer) => {
      if (!answer) return undefined;
      if (!/^[1-9]\d*:[^/]+\/./.test(answer)) throw new UsageError(`"${answer}" is not like 300:12345/ADMIN.`);
      const identity = parseReference(answer);
      if (!independent || foldCase(prefixOf(identity.handle)) === foldCase(prefix ?? '')) return identity;
      throw new UsageError(`The administrator of an independent service must be under its prefix, ${prefix}.`);
    },
  });
  return { prefix, admin };
}

async function askNetwork(
  dialogue: Dialogue,
  kind: Kind,
): Promise<Pick<SetupPlan, 'addresses' | 'ipv6' | 'port' | 'httpPort'>> {
  const dualStack =
    dialogue.isGiven('ipv6-address') ||
    dialogue.isGiven('ipv6-bind-address') ||
    (await dialogue.yesOrNo('dual-stack', 'Serve on both IPv6 and IPv4 (dual-stack)?', false));
  const ipv6 = dualStack ? await askAddresses(dialogue, kind, 6) : undefined;
  const addresses = await askAddresses(dialogue, kind, dualStack ? 4 : undefined);
  const port = await dialogue.answer({
    option: 'port',
    message: 'The TCP and UDP port',
    fallback: '2641',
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

async function askAddresses(dialogue: Dialogue, { independent }: Kind, family: 4 | 6 | undefined): Promise<Addresses> {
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
    respondent.warn(`${address} ${reason}. Outside clients will not find the server.`);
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

async function askLogging(dialogue: Dialogue): Promise<Pick<SetupPlan, 'logAccesses' | 'rotation'>> {
  const logAccesses = await dialogue.yesOrNo('log-accesses', 'Log every request?', true);
  const question = {
    option: 'log-rotation',
    message: 'Start new log files: N (never), M (monthly), W (weekly) or D (daily)',
    fallback: 'Monthly',
    parse: parseRotation,
  };
  return { logAccesses, rotation: await (logAccesses ? dialogue.answer(question) : dialogue.answerUnasked(question)) };
}

async function askSource(
  dialogue: Dialogue,
  path: string,
  findSite: SetupInputs['findSite'],
): Promise<Site | undefined> {
  const withPort = (host: string, port: number): string => `${isIPv6(host) ? `[${host}]` : host}:${port}`;
  if (dialogue.isGiven('source')) return dialogue.answerUnasked({ option: 'source', parse: findSite });
  if (dialogue.respondent.mode === 'defaults') return undefined;
  const known = existsSync(join(path, FileName.replicationSource));
  if (known && !(await dialogue.yesOrNo('source', 'Mirror another primary than before?', false))) return undefined;
  for (;;) {
    const message = 'The address of the primary server, or "manual" to set replication up later';
    const host = await dialogue.answer({ option: 'source', message, parse: parseRequired });
    if (host.toLowerCase() === 'manual') return undefined;
    const portQuestion = { option: 'source', message: 'Its TCP port', fallback: '2641', parse: parseShortNumber };
    const source = withPort(host, await dialogue.answer(portQuestion));
    try {
      return await findSite(source);
    } catch (error) {
      if (!(error instanceof HdlError)) throw error;
      dialogue.respondent.warn(error.message);
    }
  }
}

async function askAboutSite(
  dialogue: Dialogue,
  path: string,
  kind: Kind,
): Promise<Pick<SetupPlan, 'serial' | 'description' | 'contact'>> {
  const file = siteFileOf(path);
  const earlier = existsSync(file) ? tryDecode(decodeSiteFile, readSmallFile(file)) : undefined;
  const serial = await dialogue.answer({
    option: 'serial',
    message: 'The serial number of the site record, which must rise when the record changes',
    fallback: String(earlier?.serial || 1),
    parse: parseShortNumber,
  });
  const description = await dialogue.answer({ option: 'description', message: 'A description', parse: String });
  return { serial, description, contact: await askContact(dialogue, kind) };
}

/** Only a prefix administrator reads the contact data, so a service that has none is not asked for it on a terminal. */
async function askContact(dialogue: Dialogue, { role, independent }: Kind): Promise<Contact> {
  const { mode } = dialogue.respondent;
  const registered = role !== 'cache' && !independent;
  const asked = mode === 'pipe' || (mode === 'terminal' && registered);
  const field = (option: string, message: string, parse: (answer: string) => string): Promise<string> =>
    asked
      ? dialogue.answer({ option, message, parse })
      : dialogue.answerUnasked({ option, parse: (answer) => answer && parse(answer) });
  const contact = {
    organization: await field('organization', 'The name of your organization', parseRequired),
    name: await field('contact-name', 'A contact person (optional)', String),
    phone: await field('contact-phone', 'A telephone number (optional)', parsePhone),
    email: await field('contact-email', 'An email address', parseEmail),
  };
  if (registered && !(contact.organization && contact.email)) {
    dialogue.respondent.warn(`To register ${FileName.bundle}, it needs --organization and --contact-email.`);
  }
  return contact;
}

function keyTopics(role: Role, inputs: SetupInputs): { server: KeyTopic; identity: KeyTopic } {
  return {
    server: {
      name: 'server key',
      files: SERVER_KEY_FILES,
      option: 'server-key',
      passphrase: inputs.serverPassphrase,
      publicHalfSuffices: false,
    },
    identity: {
      name: role === 'mirror' ? 'replication key' : "administrator's key",
      files: identityKeyFiles(role),
      option: 'admin-key',
      passphrase: inputs.identityPassphrase,
      publicHalfSuffices: role !== 'mirror',
    },
  };
}
