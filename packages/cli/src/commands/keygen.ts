import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { passphraseFlags } from '../shell/flags.ts';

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
    const { makeKeyPair } = await import('../keys/making.ts');
    const { algorithm, bits, fingerprint } = await makeKeyPair(args, flags);
    this.log(`Wrote ${args.private} and ${args.public}: ${algorithm} ${bits}, ${fingerprint}`);
  }
}
