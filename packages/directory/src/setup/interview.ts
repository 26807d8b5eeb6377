// Scripts pipe their answers in, so the order of the questions is Handle.Net's and must stay so.
import { existsSync } from 'node:fs';
import { decodeSiteFile, foldCase, HdlError, parseReference, prefixOf, tryDecode, UsageError } from '@hdl/core';
import { readSmallFile } from '@hdl/core/node';
import { FileName } from '../file-names.ts';
import { KEY_PAIRS } from '../keys.ts';
import { siteFileOf } from '../site-record.ts';
import { parseEmail, parsePhone, parsePrefix, parseRequired, parseRotation, parseShortNumber } from './answers.ts';
import { Dialogue, type Respondent } from './dialogue.ts';
import { chooseKey, type KeyTopic, protectKey, warnOfSharedKey } from './key-questions.ts';
import { askNetwork, askSource } from './network-questions.ts';
import type { Contact, Role, SetupPlan } from './plan.ts';
import { firstPrefixOf, readPreviousConfig } from './previous.ts';
import { identityKeyFiles } from './write.ts';

export interface SetupInputs {
  /** The command's options by name. Each answers its question in advance. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly serverPassphrase: Buffer | undefined;
  readonly identityPassphrase: Buffer | undefined;
  readonly respondent: Respondent;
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
  const previousConfig = readPreviousConfig(path);
  if (previousConfig) await confirmRepeat(dialogue, path);
  const kind = await askKind(dialogue, inputs.options);
  const names = await askNames(dialogue, kind, firstPrefixOf(previousConfig));
  const network = await askNetwork(dialogue, kind.independent);
  const logging = await askLogging(dialogue);

  const topics = keyTopics(kind.role, inputs);
  const replicationKey = kind.role === 'mirror' ? await chooseKey(dialogue, path, topics.identity) : undefined;
  const source = kind.role === 'mirror' ? await askSource(dialogue, path) : undefined;
  const about = await askAboutSite(dialogue, path, kind);
  const udp = !(await dialogue.yesOrNo('no-udp', 'Disable UDP, as some firewalls require?', false));

  const serverKey = await protectKey(dialogue, topics.server, await chooseKey(dialogue, path, topics.server));
  const chosen = kind.role === 'primary' ? await chooseKey(dialogue, path, topics.identity) : replicationKey;
  const identityKey = chosen && (await protectKey(dialogue, topics.identity, chosen));
  if (identityKey) warnOfSharedKey(dialogue, serverKey, identityKey, topics.identity);
  return { ...kind, ...names, ...network, ...logging, ...about, previousConfig, source, udp, serverKey, identityKey };
}

async function confirmRepeat(dialogue: Dialogue, path: string): Promise<void> {
  if (dialogue.respondent.mode !== 'terminal') return;
  const question = `${path} is set up already. Change its config.dct and site record, keeping copies of the old?`;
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

async function askNames(
  dialogue: Dialogue,
  { role, independent }: Kind,
  previousPrefix: string | undefined,
): Promise<Pick<SetupPlan, 'prefix' | 'admin'>> {
  const question = {
    option: 'prefix',
    message: independent ? 'The prefix of its handles' : 'Your prefix, if you have one already',
    // Otherwise the prefix makes 0.NA/PREFIX an administrator, which must never happen by default.
    fallback: independent ? (previousPrefix ?? '12345') : undefined,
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
      files: KEY_PAIRS.server,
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
