import { Flags } from '@oclif/core';
import { newPassphraseFlags } from '../keys/passphrases.ts';
import { BaseCommand } from '../shell/base-command.ts';
import { passphraseFlags } from '../shell/flags.ts';
import { chooseOutput, inputArg, outputArg, outputFlag } from '../terminal/files.ts';

export default class ConvertKey extends BaseCommand {
  static override summary = 'Convert a key between Handle, PEM and JWK form.';
  static override description = 'A private key is written unencrypted unless --crypt is given.';
  static override examples = [
    'hdl convert-key admpriv.bin -o admpriv.pem',
    'hdl convert-key --format jwk pubkey.bin',
    'hdl convert-key --crypt key.pem -o privkey.bin',
  ];
  static override args = {
    input: inputArg,
    output: outputArg,
  };
  static override flags = {
    output: outputFlag,
    format: Flags.string({
      char: 'f',
      helpValue: 'pem|jwk|handle',
      summary: 'The form to write. Default: pem for a key in Handle form, else handle.',
    }),
    crypt: Flags.boolean({ summary: 'Encrypt the private key that is written.' }),
    public: Flags.boolean({ summary: 'Write only the public half of a private key.', exclusive: ['crypt'] }),
    passin: Flags.string({ helpValue: 'TEXT', summary: "The input's passphrase. Other users can see arguments." }),
    passout: Flags.string({ helpValue: 'TEXT', summary: "The output's passphrase. Other users can see arguments." }),
    ...passphraseFlags,
    ...newPassphraseFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(ConvertKey);
    const { convertKey } = await import('../keys/making.ts');
    await convertKey(args.input, chooseOutput(args.output, flags.output), flags);
  }
}
