import { HdlError, KeyScheme } from '@hdl/core';
import {
  checkEncryptable,
  describeKey,
  findKeyFiles,
  type KeyFileSummary,
  type OpenedKey,
  openKeyFile,
  rewriteKeyFile,
} from '@hdl/keyutil';
import { serverDirOrDefault } from '../shell/flags.ts';
import { isInteractive } from '../terminal/input.ts';
import { say } from '../terminal/messages.ts';
import { printLines, table } from '../terminal/output.ts';
import { askMenu, choose } from '../terminal/questions.ts';
import { type NewPassphraseFlags, newPassphrase, type PassphraseFlags, passphraseAsker } from './passphrases.ts';

/** Scripts pipe in Handle.Net's numbers. */
const MENU = [
  { number: '1', name: 'Encrypt the key, or change its passphrase', scheme: KeyScheme.aes },
  { number: '2', name: 'Store the key unencrypted', scheme: KeyScheme.clear },
  { number: '3', name: 'Exit', scheme: undefined },
  { number: '6', name: 'Encrypt weakly, for Handle.Net 6', scheme: KeyScheme.desEcb },
  { number: '7', name: 'Encrypt weakly, for Handle.Net 7', scheme: KeyScheme.desCbc },
];

/** Rewrites the file in place, in the form that it has. */
export async function protectKey(
  path: string,
  opened: OpenedKey,
  scheme: number,
  flags: NewPassphraseFlags,
): Promise<void> {
  if (opened.key.type !== 'private') throw publicKeyError(path);
  if (scheme !== KeyScheme.clear) checkEncryptable(opened.form, scheme);
  await rewriteKeyFile(path, opened, scheme === KeyScheme.clear ? undefined : await newPassphrase(flags), scheme);
  console.log(`Private key saved to file: ${path}`);
}

async function runKeyMenu(path: string, opened: OpenedKey, flags: NewPassphraseFlags): Promise<void> {
  if (opened.key.type !== 'private') throw publicKeyError(path);
  const { algorithm, bits, fingerprint } = describeKey(opened.key);
  console.error(`${path}: ${algorithm} ${bits} private key, ${fingerprint}`);
  const nextChoice = async (): Promise<number | undefined> => (await askMenu('What next?', MENU))?.scheme;
  for (let scheme = await nextChoice(); scheme !== undefined; scheme = await nextChoice()) {
    await protectKey(path, opened, scheme, flags);
  }
}

function publicKeyError(path: string): HdlError {
  return new HdlError('PRIVATE_KEY_NEEDED', `${path} is a public key, which is never encrypted.`, {
    remedy: `Give the private key, or see this one with: hdl keyutil show ${path}`,
  });
}

export async function printKeyFiles(files: readonly KeyFileSummary[]): Promise<void> {
  const rows = files.map(({ file, kind, form, encryption, algorithm, bits, fingerprint }) => [
    file,
    algorithm ? `${algorithm} ${bits} ${kind} key` : `${kind} key`,
    `${form} form${kind === 'private' ? `, ${encryption ? `encrypted (${encryption})` : 'unencrypted'}` : ''}`,
    fingerprint ?? 'no fingerprint without the passphrase',
  ]);
  if (!process.stdout.isTTY) return printLines(rows.map(([file, ...facts]) => `${file}: ${facts.join(', ')}`));
  const stacked = rows.map(([file = '', key, form, fingerprint]) => [file, `${key}, ${form}\n${fingerprint}`]);
  console.log(table(['File', 'Key'], stacked));
}

export async function openKeyMenu(
  named: string | undefined,
  flags: PassphraseFlags & NewPassphraseFlags,
): Promise<void> {
  const file = named ?? (await pickKeyFile());
  if (file !== undefined) await runKeyMenu(file, await openKeyFile(file, passphraseAsker(flags)), flags);
}

async function pickKeyFile(): Promise<string | undefined> {
  const dir = serverDirOrDefault(undefined);
  const found = await findKeyFiles([dir, '.']);
  if (found.length > 0) await printKeyFiles(found);
  else say(`There are no keys in ${dir} or in this folder. Make a pair with: hdl keygen PRIVFILE PUBFILE`);

  const choices = found.filter(({ kind }) => kind === 'private').map(({ file }) => ({ name: file, value: file }));
  if (choices.length === 0 || !isInteractive()) {
    say('"hdl keyutil FILE" encrypts or decrypts a key; "hdl keyutil --help" lists what else it does.');
    return undefined;
  }
  return (await choose('Encrypt or decrypt which key?', [...choices, { name: 'None: exit', value: '' }])) || undefined;
}
