import { Args } from '@oclif/core';
import { BaseCommand } from '../../base-command.ts';
import { passphraseFlags, serverDirOrDefault } from '../../flags.ts';
import { newPassphraseFlags } from '../../keys/passphrases.ts';
import { isInteractive, passphraseAsker } from '../../prompts.ts';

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
    const file = args.file ?? (await this.pickKeyFile());
    if (file === undefined) return;
    const { openKeyFile } = await import('@hdl/keyutil');
    const { runKeyMenu } = await import('../../keys/menu.ts');
    await runKeyMenu(file, await openKeyFile(file, passphraseAsker(flags)), flags);
  }

  private async pickKeyFile(): Promise<string | undefined> {
    const { findKeyFiles } = await import('@hdl/keyutil');
    const { printKeyFiles } = await import('../../keys/overview.ts');
    const dir = serverDirOrDefault(undefined);
    const found = await findKeyFiles([dir, '.']);
    if (found.length > 0) await printKeyFiles(found);
    else console.error(`There are no keys in ${dir} or in this folder. Make a pair with: hdl keygen PRIVFILE PUBFILE`);

    const choices = found.filter(({ kind }) => kind === 'private').map(({ file }) => ({ name: file, value: file }));
    if (choices.length === 0 || !isInteractive()) {
      console.error('"hdl keyutil FILE" encrypts or decrypts a key; "hdl keyutil --help" lists what else it does.');
      return undefined;
    }
    const { choose } = await import('../../questions.ts');
    return (
      (await choose('Encrypt or decrypt which key?', [...choices, { name: 'None: exit', value: '' }])) || undefined
    );
  }
}
