// The commands that write a key, or a certificate for one.

import { formatReference, parseReference, UsageError } from '@hdl/core';
import { PRIVATE_FILE_MODE, publicKeyOf, readPrivateKeyFile, refuseSameFile } from '@hdl/core/node';
import {
  checkEncryptable,
  describeKey,
  encodeKey,
  generateKey,
  keyKind,
  openKey,
  parseKeyForm,
  writeKeyPair,
} from '@hdl/keyutil';
import { inputName, isFileName, readInput, writeOutput } from '../terminal/files.ts';
import { warn } from '../terminal/messages.ts';
import { askTwice, askYesOrNo } from '../terminal/questions.ts';
import {
  hasPassphrase,
  type NewPassphraseFlags,
  newPassphrase,
  type PassphraseFlags,
  passphraseAsker,
} from './passphrases.ts';

const WITHOUT_ASKING = 'Give --no-encrypt, or a passphrase with --passphrase-file or HDL_PASSPHRASE.';

interface KeygenFlags extends PassphraseFlags {
  readonly alg: Parameters<typeof keyKind>[0];
  readonly keysize: Parameters<typeof keyKind>[1];
  readonly encrypt?: boolean | undefined;
}

interface ConvertFlags extends PassphraseFlags, NewPassphraseFlags {
  readonly format?: string | undefined;
  readonly public?: boolean | undefined;
  readonly crypt?: boolean | undefined;
  readonly passin?: string | undefined;
  readonly passout?: string | undefined;
}

interface CertificateFlags extends PassphraseFlags {
  readonly id: string;
  readonly output?: string | undefined;
  readonly 'key-output'?: string | undefined;
}

export async function makeKeyPair(
  files: { readonly private: string; readonly public: string },
  flags: KeygenFlags,
): Promise<ReturnType<typeof describeKey>> {
  refuseSameFile([files.private, files.public]);
  const kind = keyKind(flags.alg, flags.keysize);
  const given = hasPassphrase(flags);
  let passphrase: Buffer | undefined;
  if (flags.encrypt ?? (given || (await askYesOrNo('Encrypt the private key?', WITHOUT_ASKING)))) {
    passphrase = await (given ? passphraseAsker(flags)(files.private) : askTwice('Passphrase', WITHOUT_ASKING));
  }
  const key = await generateKey(kind);
  await writeKeyPair(files, key, passphrase);
  return describeKey(key);
}

export async function convertKey(
  input: string | undefined,
  output: string | undefined,
  flags: ConvertFlags,
): Promise<void> {
  const { passin, passout } = flags;
  const wanted = flags.format === undefined ? undefined : parseKeyForm(flags.format);
  const ask = passin === undefined ? passphraseAsker(flags) : async () => Buffer.from(passin);
  const opened = await openKey(await readInput(input), inputName(input), ask);
  const key = flags.public ? publicKeyOf(opened.key) : opened.key;
  const form = wanted ?? (opened.form === 'handle' ? 'pem' : 'handle');

  let passphrase: Buffer | undefined;
  if (flags.crypt && key.type === 'private') {
    checkEncryptable(form);
    passphrase = passout === undefined ? await newPassphrase(flags, { pipedOnce: true }) : Buffer.from(passout);
  } else if (key.type === 'private' && (passout ?? flags['new-passphrase-file']) !== undefined) {
    warn('the key is written unencrypted, because --crypt was not given.');
  }
  writeOutput(output, await encodeKey(key, form, passphrase), key.type === 'private' ? PRIVATE_FILE_MODE : undefined);
}

export async function makeCertificate(keyFile: string, flags: CertificateFlags): Promise<void> {
  const { id, output, 'key-output': keyOutput } = flags;
  if (!/^\d+:.+\//.test(id)) throw new UsageError('--id needs an index and a handle, like 300:12345/ADMIN.');
  refuseSameFile([keyFile, output, keyOutput].filter(isFileName));
  const { selfSignedCertificate } = await import('@hdl/core/node/certificates');
  const key = await readPrivateKeyFile(keyFile, () => passphraseAsker(flags)(keyFile));
  writeOutput(output, await selfSignedCertificate(key, formatReference(parseReference(id))));
  if (keyOutput) writeOutput(keyOutput, await encodeKey(key, 'pem'), PRIVATE_FILE_MODE);
}
