import type { KeyFileSummary } from '@hdl/keyutil';
import { Args } from '@oclif/core';
import { passphraseAsker } from '../../keys/passphrases.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { passphraseFlags } from '../../shell/flags.ts';

export default class KeyutilShow extends BaseCommand {
  static override summary = 'Show the type, size, encryption and fingerprint of keys.';
  static override description =
    'The fingerprint is the SHA-256 of the public key in DER, so it is the same for both halves of a pair in any form.';
  static override examples = ['hdl keyutil show svr_1/admpriv.bin svr_1/admpub.bin'];
  static override enableJsonFlag = true;
  static override args = {
    files: Args.string({ description: 'Keys or certificates.', required: true, multiple: true, ignoreStdin: true }),
  };
  static override flags = passphraseFlags;

  async run(): Promise<KeyFileSummary[]> {
    const { args, flags } = await this.parse(KeyutilShow);
    const { summarizeKeyFile } = await import('@hdl/keyutil');
    const { printKeyFiles } = await import('../../keys/menu.ts');
    const summaries: KeyFileSummary[] = [];
    for (const file of args.files) summaries.push(await summarizeKeyFile(file, passphraseAsker(flags)));
    if (!this.jsonEnabled()) await printKeyFiles(summaries);
    return summaries;
  }
}
