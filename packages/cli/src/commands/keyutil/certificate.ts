import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../shell/base-command.ts';
import { passphraseFlags } from '../../shell/flags.ts';
import { outputFlag } from '../../terminal/files.ts';

export default class KeyutilCertificate extends BaseCommand {
  static override summary = 'Make the client certificate with which an identity signs in to the REST API.';
  static override description =
    "The certificate is self-signed and names the identity. A server accepts it if its key is the identity's HS_PUBKEY value.";
  static override examples = [
    'hdl keyutil certificate svr_1/admpriv.bin --id 300:12345/ADMIN -o admin.crt --key-output admin.key',
  ];
  static override args = {
    key: Args.string({ description: 'An RSA private key.', required: true, ignoreStdin: true }),
  };
  static override flags = {
    id: Flags.string({ env: 'HDL_ID', required: true, helpValue: 'INDEX:HANDLE', summary: 'The identity.' }),
    output: outputFlag,
    'key-output': Flags.string({
      helpValue: 'FILE',
      summary: 'Also write the private key as unencrypted PEM, which curl and pyhandle need.',
    }),
    ...passphraseFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(KeyutilCertificate);
    const { makeCertificate } = await import('../../keys/making.ts');
    await makeCertificate(args.key, flags);
  }
}
