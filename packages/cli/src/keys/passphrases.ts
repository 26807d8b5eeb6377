import { Flags } from '@oclif/core';
import { askSecret, isInteractive, readSecretFile } from '../prompts.ts';

export const newPassphraseFlags = {
  'new-passphrase-file': Flags.string({
    env: 'HDL_NEW_PASSPHRASE_FILE',
    helpValue: 'FILE',
    summary: 'Holds the passphrase to encrypt with. HDL_NEW_PASSPHRASE, a pipe or the prompt serve too.',
  }),
};

/** From `--new-passphrase-file` or HDL_NEW_PASSPHRASE, or else asked for. */
export async function newPassphrase(
  flags: { readonly 'new-passphrase-file'?: string | undefined },
  { pipedOnce = false } = {},
): Promise<Buffer> {
  if (flags['new-passphrase-file']) return readSecretFile(flags['new-passphrase-file']);
  if (process.env.HDL_NEW_PASSPHRASE) return Buffer.from(process.env.HDL_NEW_PASSPHRASE);
  const remedy = 'Give it with --new-passphrase-file, HDL_NEW_PASSPHRASE or a pipe.';
  return pipedOnce && !isInteractive() ? askSecret('New passphrase', remedy) : askTwice('New passphrase', remedy);
}

/** Repeats until both answers agree. */
export async function askTwice(question: string, remedy: string): Promise<Buffer> {
  for (;;) {
    const secret = await askSecret(question, remedy);
    if (secret.equals(await askSecret(`${question}, again`, remedy))) {
      if (secret.length === 0) console.error('Warning: an empty answer protects nothing.');
      return secret;
    }
    console.error('The two answers differ.');
  }
}
