import { decodeText, isTextFile } from '@hdl/core';
import { type AskPassphrase, readSmallFile } from '@hdl/core/node';
import { Flags } from '@oclif/core';
import { isInteractive } from '../terminal/input.ts';
import { askSecret, askTwice } from '../terminal/questions.ts';

export const newPassphraseFlags = {
  'new-passphrase-file': Flags.string({
    env: 'HDL_NEW_PASSPHRASE_FILE',
    helpValue: 'FILE',
    summary: 'Holds the passphrase to encrypt with. HDL_NEW_PASSPHRASE, a pipe or the prompt serve too.',
  }),
};

export interface NewPassphraseFlags {
  readonly 'new-passphrase-file'?: string | undefined;
}

/** From `--new-passphrase-file` or HDL_NEW_PASSPHRASE, or else asked for. */
export async function newPassphrase(flags: NewPassphraseFlags, { pipedOnce = false } = {}): Promise<Buffer> {
  if (flags['new-passphrase-file']) return readSecretFile(flags['new-passphrase-file']);
  if (process.env.HDL_NEW_PASSPHRASE) return Buffer.from(process.env.HDL_NEW_PASSPHRASE);
  const remedy = 'Give it with --new-passphrase-file, HDL_NEW_PASSPHRASE or a pipe.';
  return pipedOnce && !isInteractive() ? askSecret('New passphrase', remedy) : askTwice('New passphrase', remedy);
}

/** A file that holds one secret. A byte-order mark and final line ends are an editor's, not part of the secret. */
export function readSecretFile(path: string): Buffer {
  const file = readSmallFile(path);
  if (!isTextFile(file)) return file;
  const unicode = file.includes(0) || file.toString().startsWith('\ufeff');
  const bytes = unicode ? Buffer.from(decodeText(file)) : file;
  return Buffer.from(bytes.toString('latin1').replace(/[\r\n]+$/, ''), 'latin1');
}

export interface PassphraseFlags {
  readonly 'passphrase-file'?: string | undefined;
}

/** Whether `passphraseAsker` needs no question. */
export function hasPassphrase(flags: PassphraseFlags): boolean {
  return Boolean(flags['passphrase-file'] || process.env.HDL_PASSPHRASE);
}

/** Finds the passphrase of a key file: in `--passphrase-file`, in HDL_PASSPHRASE, or by asking. */
export function passphraseAsker(flags: PassphraseFlags): AskPassphrase {
  return async (keyFile) => {
    if (flags['passphrase-file']) return readSecretFile(flags['passphrase-file']);
    if (process.env.HDL_PASSPHRASE) return Buffer.from(process.env.HDL_PASSPHRASE);
    return askSecret(`Passphrase for ${keyFile}`, 'Give it with --passphrase-file, HDL_PASSPHRASE or a pipe.');
  };
}
