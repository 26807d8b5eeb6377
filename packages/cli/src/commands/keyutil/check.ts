import { Args } from '@oclif/core';
import { passphraseAsker } from '../../keys/passphrases.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { passphraseFlags } from '../../shell/flags.ts';

export default class KeyutilCheck extends BaseCommand {
  static override summary = 'Check that two keys are a pair.';
  static override description = 'The keys may have any form and come in either order. The status is 1 if they differ.';
  static override examples = ['hdl keyutil check svr_1/admpriv.bin svr_1/admpub.bin'];
  static override enableJsonFlag = true;
  static override args = {
    private: Args.string({ description: 'A private key.', required: true, ignoreStdin: true }),
    public: Args.string({ description: 'A public key or a certificate.', required: true, ignoreStdin: true }),
  };
  static override flags = passphraseFlags;

  async run(): Promise<{ pair: true; fingerprint: string }> {
    const { args, flags } = await this.parse(KeyutilCheck);
    const { checkPair } = await import('@hdl/keyutil');
    const { relation, fingerprint } = await checkPair(args.private, args.public, passphraseAsker(flags));
    this.log(`${args.private} and ${args.public} are ${relation}: ${fingerprint}`);
    return { pair: true, fingerprint };
  }
}
