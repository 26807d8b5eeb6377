import { KeyScheme } from '@hdl/core';
import { Args } from '@oclif/core';
import { passphraseAsker } from '../../keys/passphrases.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { passphraseFlags } from '../../shell/flags.ts';

export default class KeyutilDecrypt extends BaseCommand {
  static override summary = 'Take the passphrase off a private key, in place.';
  static override examples = ['hdl keyutil decrypt svr_1/privkey.bin'];
  static override args = { file: Args.string({ description: 'A private key.', required: true, ignoreStdin: true }) };
  static override flags = passphraseFlags;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(KeyutilDecrypt);
    const { openKeyFile } = await import('@hdl/keyutil');
    const { protectKey } = await import('../../keys/menu.ts');
    await protectKey(args.file, await openKeyFile(args.file, passphraseAsker(flags)), KeyScheme.clear, {});
  }
}
