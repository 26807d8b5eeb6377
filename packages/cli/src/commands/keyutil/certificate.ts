import { formatReference, parseReference, UsageError } from '@hdl/core';
import { PRIVATE_FILE_MODE, readPrivateKeyFile } from '@hdl/core/node';
import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../base-command.ts';
import { isFileName, outputFlag, refuseSameFile, writeOutput } from '../../filter.ts';
import { passphraseFlags } from '../../flags.ts';
import { passphraseAsker } from '../../prompts.ts';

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
    const { id, output, 'key-output': keyOutput } = flags;
    if (!/^\d+:.+\//.test(id)) throw new UsageError('--id needs an index and a handle, like 300:12345/ADMIN.');
    refuseSameFile([args.key, output, keyOutput].filter(isFileName));
    const { selfSignedCertificate } = await import('@hdl/core/node/certificates');
    const { encodeKey } = await import('@hdl/keyutil');
    const key = await readPrivateKeyFile(args.key, () => passphraseAsker(flags)(args.key));
    writeOutput(output, await selfSignedCertificate(key, formatReference(parseReference(id))));
    if (keyOutput) writeOutput(keyOutput, await encodeKey(key, 'pem'), PRIVATE_FILE_MODE);
  }
}
