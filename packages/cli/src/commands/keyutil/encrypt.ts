import { KeyScheme } from '@hdl/core';
import { Args, Flags } from '@oclif/core';
import { newPassphraseFlags, passphraseAsker } from '../../keys/passphrases.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { passphraseFlags } from '../../shell/flags.ts';

const SCHEMES = {
  aes: KeyScheme.aes,
  '3des': KeyScheme.tripleDes,
  'des-cbc': KeyScheme.desCbc,
  'des-ecb': KeyScheme.desEcb,
};

export default class KeyutilEncrypt extends BaseCommand {
  static override summary = 'Encrypt a private key in place, or change its passphrase.';
  static override examples = [
    'hdl keyutil encrypt svr_1/privkey.bin',
    'hdl keyutil encrypt admpriv.bin --passphrase-file old.txt --new-passphrase-file new.txt',
  ];
  static override args = { file: Args.string({ description: 'A private key.', required: true, ignoreStdin: true }) };
  static override flags = {
    scheme: Flags.option({ options: Object.keys(SCHEMES) as (keyof typeof SCHEMES)[] })({
      default: 'aes',
      summary: 'For a key in Handle form. Handle.Net 7 needs des-cbc, and 6 des-ecb; both are weak.',
    }),
    ...passphraseFlags,
    ...newPassphraseFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(KeyutilEncrypt);
    const { openKeyFile } = await import('@hdl/keyutil');
    const { protectKey } = await import('../../keys/menu.ts');
    await protectKey(args.file, await openKeyFile(args.file, passphraseAsker(flags)), SCHEMES[flags.scheme], flags);
  }
}
