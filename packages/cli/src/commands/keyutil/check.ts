import { HdlError } from '@hdl/core';
import { Args } from '@oclif/core';
import { BaseCommand } from '../../base-command.ts';
import { passphraseFlags } from '../../flags.ts';
import { passphraseAsker } from '../../prompts.ts';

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
    const { areAPair, describeKey, openKeyFile } = await import('@hdl/keyutil');
    const { key: first } = await openKeyFile(args.private, passphraseAsker(flags));
    const { key: second } = await openKeyFile(args.public, passphraseAsker(flags));
    const { fingerprint } = describeKey(first);
    if (!(await areAPair(first, second))) {
      const other = describeKey(second).fingerprint;
      const reason =
        other === fingerprint ? 'The private key is damaged.' : `Their fingerprints are\n${fingerprint}\n${other}`;
      throw new HdlError('NOT_A_PAIR', `${args.private} and ${args.public} are not a pair. ${reason}`);
    }
    const relation = first.type === second.type ? `the same ${first.type} key` : 'a pair';
    this.log(`${args.private} and ${args.public} are ${relation}: ${fingerprint}`);
    return { pair: true, fingerprint };
  }
}
