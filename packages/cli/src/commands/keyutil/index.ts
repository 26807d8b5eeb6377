import { Args } from '@oclif/core';
import { newPassphraseFlags } from '../../keys/passphrases.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { passphraseFlags } from '../../shell/flags.ts';

export default class Keyutil extends BaseCommand {
  static override summary = 'Look at keys, and encrypt or decrypt a private key from a menu.';
  static override description =
    `Without a file it shows the keys of the server directory and of this folder, and on a terminal lets you pick one.

Answers may be piped: the passphrase if the key has one, then 1 to encrypt (and the new passphrase twice), 2 to decrypt, 6 or 7 to encrypt for that version of Handle.Net, and 3 to end.`;
  static override examples = ['hdl keyutil', 'hdl keyutil svr_1/admpriv.bin'];
  static override args = { file: Args.string({ description: 'A private key file.', ignoreStdin: true }) };
  static override flags = { ...passphraseFlags, ...newPassphraseFlags };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Keyutil);
    const { openKeyMenu } = await import('../../keys/menu.ts');
    await openKeyMenu(args.file, flags);
  }
}
