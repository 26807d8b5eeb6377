import { HdlError, UsageError } from '@hdl/core';
import { PRIVATE_FILE_MODE, publicKeyOf, writeFileAtomically } from '@hdl/core/node';
import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../base-command.ts';
import { refuseSameFile } from '../filter.ts';
import { passphraseFlags } from '../flags.ts';
import { askTwice } from '../keys/passphrases.ts';
import { isInteractive, passphraseAsker, readPipedLine } from '../prompts.ts';

const QUESTION = 'Encrypt the private key?';
const WITHOUT_ASKING = 'Give --no-encrypt, or a passphrase with --passphrase-file or HDL_PASSPHRASE.';

export default class Keygen extends BaseCommand {
  static override summary = 'Make a key pair in Handle form.';
  static override description =
    'Files that exist are replaced. Answers may be piped: y or n for encryption, then the passphrase twice.';
  static override examples = [
    'hdl keygen admpriv.bin admpub.bin',
    'hdl keygen --keysize 4096 --no-encrypt privkey.bin pubkey.bin',
  ];
  static override args = {
    private: Args.string({ description: 'The file for the private key.', required: true, ignoreStdin: true }),
    public: Args.string({ description: 'The file for the public key.', required: true, ignoreStdin: true }),
  };
  static override flags = {
    alg: Flags.string({ default: 'RSA', helpValue: 'RSA|DSA', summary: 'The kind of key.' }),
    keysize: Flags.integer({ helpValue: 'BITS', summary: 'Default: 2048 for RSA, 1024 for DSA.' }),
    encrypt: Flags.boolean({ allowNo: true, summary: 'Whether to encrypt the private key. Default: ask.' }),
    ...passphraseFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Keygen);
    refuseSameFile([args.private, args.public]);
    const { describeKey, encodeKey, generateKey, keyKind } = await import('@hdl/keyutil');
    const kind = keyKind(flags.alg, flags.keysize);
    const given = Boolean(flags['passphrase-file'] || process.env.HDL_PASSPHRASE);
    let passphrase: Buffer | undefined;
    if (flags.encrypt ?? (given || (await askWhetherToEncrypt()))) {
      passphrase = await (given ? passphraseAsker(flags)(args.private) : askTwice('Passphrase', WITHOUT_ASKING));
    }
    const key = await generateKey(kind);
    // The public key goes first: if that fails, the old private key, which nothing could bring back, is still there.
    writeFileAtomically(args.public, await encodeKey(publicKeyOf(key), 'handle'));
    writeFileAtomically(args.private, await encodeKey(key, 'handle', passphrase), PRIVATE_FILE_MODE);
    const { algorithm, bits, fingerprint } = describeKey(key);
    this.log(`Wrote ${args.private} and ${args.public}: ${algorithm} ${bits}, ${fingerprint}`);
  }
}

async function askWhetherToEncrypt(): Promise<boolean> {
  if (isInteractive()) return (await import('../questions.ts')).confirm(QUESTION, true);
  console.error(`${QUESTION} (y/n) [y]`);
  const answer = (await readPipedLine())?.toString().trim();
  if (answer === undefined) {
    throw new HdlError('NO_ANSWER', 'There is no terminal to ask on, and no answer was piped.', {
      remedy: WITHOUT_ASKING,
    });
  }
  if (!/^(y|yes|n|no|)$/i.test(answer)) throw new UsageError('The answer must be y or n.', { remedy: WITHOUT_ASKING });
  return !/^n/i.test(answer);
}
