import { PRIVATE_FILE_MODE, publicKeyOf } from '@hdl/core/node';
import { Flags } from '@oclif/core';
import { BaseCommand } from '../base-command.ts';
import { chooseOutput, inputArg, inputName, outputArg, outputFlag, readInput, writeOutput } from '../filter.ts';
import { passphraseFlags } from '../flags.ts';
import { newPassphrase, newPassphraseFlags } from '../keys/passphrases.ts';
import { passphraseAsker } from '../prompts.ts';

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
    const output = chooseOutput(args.output, flags.output);
    const { checkEncryptable, encodeKey, openKey, parseKeyForm } = await import('@hdl/keyutil');
    const { passin, passout } = flags;
    const wanted = flags.format === undefined ? undefined : parseKeyForm(flags.format);
    const ask = passin === undefined ? passphraseAsker(flags) : async () => Buffer.from(passin);
    const opened = await openKey(await readInput(args.input), inputName(args.input), ask);
    const key = flags.public ? publicKeyOf(opened.key) : opened.key;
    const form = wanted ?? (opened.form === 'handle' ? 'pem' : 'handle');

    let passphrase: Buffer | undefined;
    if (flags.crypt && key.type === 'private') {
      checkEncryptable(form);
      passphrase = passout === undefined ? await newPassphrase(flags, { pipedOnce: true }) : Buffer.from(passout);
    } else if (key.type === 'private' && (passout ?? flags['new-passphrase-file']) !== undefined) {
      console.error('Warning: the key is written unencrypted, because --crypt was not given.');
    }
    const mode = key.type === 'private' ? PRIVATE_FILE_MODE : undefined;
    writeOutput(output, await encodeKey(key, form, passphrase), mode);
  }
}
