import { HdlError, KeyScheme, UsageError } from '@hdl/core';
import { checkEncryptable, describeKey, type OpenedKey, rewriteKeyFile } from '@hdl/keyutil';
import { isInteractive, readPipedLine } from '../prompts.ts';
import { newPassphrase } from './passphrases.ts';

type PassphraseFlags = Parameters<typeof newPassphrase>[0];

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
  flags: PassphraseFlags,
): Promise<void> {
  if (opened.key.type !== 'private') throw publicKeyError(path);
  if (scheme !== KeyScheme.clear) checkEncryptable(opened.form, scheme);
  await rewriteKeyFile(path, opened, scheme === KeyScheme.clear ? undefined : await newPassphrase(flags), scheme);
  console.log(`Private key saved to file: ${path}`);
}

export async function runKeyMenu(path: string, opened: OpenedKey, flags: PassphraseFlags): Promise<void> {
  if (opened.key.type !== 'private') throw publicKeyError(path);
  const { algorithm, bits, fingerprint } = describeKey(opened.key);
  console.error(`${path}: ${algorithm} ${bits} private key, ${fingerprint}`);
  for (let scheme = await nextChoice(); scheme !== undefined; scheme = await nextChoice()) {
    await protectKey(path, opened, scheme, flags);
  }
}

async function nextChoice(): Promise<number | undefined> {
  if (isInteractive()) {
    const { choose } = await import('../questions.ts');
    const choices = MENU.map((item) => ({ name: item.name, value: item }));
    return (await choose('What next?', choices)).scheme;
  }
  console.error(MENU.map(({ number, name }) => `  ${number}  ${name}`).join('\n'));
  let answer: string | undefined;
  do answer = (await readPipedLine())?.toString().trim();
  while (answer === '');
  const item = MENU.find(({ number }) => number === (answer ?? '3'));
  // It is not repeated, because it may be a passphrase that came a line early.
  if (!item) throw new UsageError('The answer is not one of the numbers of the menu.');
  return item.scheme;
}

function publicKeyError(path: string): HdlError {
  return new HdlError('PRIVATE_KEY_NEEDED', `${path} is a public key, which is never encrypted.`, {
    remedy: `Give the private key, or see this one with: hdl keyutil show ${path}`,
  });
}
