import type { KeyObject } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { HdlError, UsageError } from '@hdl/core';
import { decodeKeyFile, readKeyFile, readSmallFile, sameKey } from '@hdl/core/node';
import { type KeyFiles, peekAtKey } from '../keys.ts';
import type { Dialogue } from './dialogue.ts';
import type { KeyPlan } from './plan.ts';

export interface KeyTopic {
  /** Such as `server key`. */
  readonly name: string;
  readonly files: KeyFiles;
  /** The option that brings a key made elsewhere. */
  readonly option: string;
  /** Given in advance. It opens a key that is brought, and encrypts the one that is written. */
  readonly passphrase: Buffer | undefined;
  /** Administrators often take their private key off the server, and leave the public one. */
  readonly publicHalfSuffices: boolean;
}

/** Settles whether the key in the directory stays. It does, unless someone says otherwise. */
export async function chooseKey(dialogue: Dialogue, path: string, topic: KeyTopic): Promise<KeyPlan> {
  const brought = await dialogue.answerUnasked({
    option: topic.option,
    parse: (source) => (source ? readBroughtKey(dialogue, topic, source) : undefined),
  });
  const { files } = topic;
  const present = [files.private, ...(topic.publicHalfSuffices ? [files.public] : [])].find((name) =>
    existsSync(join(path, name)),
  );
  if (!present) return { action: 'create', key: brought };

  const existing = (): Promise<KeyObject> => readExistingKey(dialogue, path, topic);
  const isSame = (key: KeyObject): Promise<boolean> =>
    existing().then(
      (other) => sameKey(key, other),
      () => false,
    );
  if (brought && (await isSame(brought))) return { action: 'keep', publicKey: brought };
  const question = `${present} exists. Replace it with ${brought ? 'the given' : 'a new'} ${topic.name}?`;
  if (await dialogue.yesOrNo('replace-keys', question, false)) return { action: 'replace', key: brought };
  if (!brought) return { action: 'keep', publicKey: await existing() };
  throw new HdlError('KEY_EXISTS', `${join(path, present)} is another key than --${topic.option}.`, {
    remedy: 'Nothing was changed. Add --replace-keys to replace it.',
  });
}

/** Settles whether a key that is to be written gets a passphrase. */
export async function protectKey(dialogue: Dialogue, topic: KeyTopic, plan: KeyPlan): Promise<KeyPlan> {
  if (plan.action === 'keep') return plan;
  const { respondent } = dialogue;
  if (topic.passphrase && !dialogue.isGiven('encrypt')) return { ...plan, passphrase: topic.passphrase };
  const question = `Encrypt the ${topic.name} with a passphrase?`;
  if (!(await dialogue.yesOrNo('encrypt', question, respondent.mode !== 'defaults'))) return plan;
  if (topic.passphrase) return { ...plan, passphrase: topic.passphrase };
  for (;;) {
    const passphrase = await askPassphrase(dialogue, `New passphrase for the ${topic.name}`);
    if (passphrase.equals(await askPassphrase(dialogue, 'The same again'))) {
      if (passphrase.length === 0) respondent.warn('The passphrase is empty, so it protects nothing.');
      return { ...plan, passphrase };
    }
    respondent.warn('The two passphrases differ.');
  }
}

function askPassphrase({ respondent }: Dialogue, message: string): Promise<Buffer> {
  if (respondent.mode !== 'defaults') return respondent.askSecret(message);
  throw new UsageError(`${message}: none was given.`, { remedy: 'Give it with --passphrase-file or HDL_PASSPHRASE.' });
}

/** A variable may hold the PEM text itself, with real or escaped line ends. */
async function readBroughtKey(dialogue: Dialogue, topic: KeyTopic, source: string): Promise<KeyObject> {
  const key = await decodeKeyFile(
    readKeySource(source),
    async () => topic.passphrase ?? askPassphrase(dialogue, `Passphrase of the given ${topic.name}`),
  );
  if (key.type !== 'private') throw new UsageError('This is a public key, but the private one is needed.');
  return key;
}

function readKeySource(source: string): Buffer {
  if (/^\{|-----BEGIN /.test(source)) return Buffer.from(source.replaceAll('\\n', '\n'));
  // A long text that names no file may be a key in some other form, which an error must not repeat.
  if (source.length > 255 && !existsSync(source)) throw new UsageError('This is neither a file nor PEM or JWK text.');
  return readSmallFile(source);
}

async function readExistingKey(dialogue: Dialogue, path: string, topic: KeyTopic): Promise<KeyObject> {
  const file = join(path, topic.files.private);
  const ask = async (): Promise<Buffer> => topic.passphrase ?? askPassphrase(dialogue, `Passphrase of ${file}`);
  return (await peekAtKey(path, topic.files))?.key ?? readKeyFile(file, ask);
}

export function warnOfSharedKey({ respondent }: Dialogue, server: KeyPlan, other: KeyPlan, { name }: KeyTopic): void {
  const [first, second] = [server, other].map((plan) => (plan.action === 'keep' ? plan.publicKey : plan.key));
  if (!first || !second || !sameKey(first, second)) return;
  respondent.warn(
    `The server key is also the ${name}, so whoever takes over the server's machine can sign in with it anywhere. Use two keys.`,
  );
}
