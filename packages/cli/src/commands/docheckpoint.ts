import { MAX_INDEX } from '@hdl/core';
import { Args } from '@oclif/core';
import { integerArg } from '../shell/arguments.ts';
import { BaseCommand } from '../shell/base-command.ts';
import { passphraseFlags } from '../shell/flags.ts';

const required = { required: true, ignoreStdin: true } as const;

export default class DoCheckpoint extends BaseCommand {
  static override summary = 'Ask each server of a site to write a backup into its directory.';
  static override description = 'The identity must be in "server_admins" or "backup_admins".';
  static override examples = ['hdl docheckpoint svr_1/siteinfo.json 12345/ADMIN 300 PRIVATE svr_1/admpriv.bin'];
  static override args = {
    site: Args.string({ ...required, description: 'A site file, a server directory or HOST:PORT.' }),
    handle: Args.string({ ...required, description: "The identity's handle." }),
    index: integerArg({ ...required, description: "The identity's index.", min: 0, max: MAX_INDEX }),
    kind: Args.string({ ...required, description: 'PRIVATE or SECRET.' }),
    key: Args.string({ ...required, description: 'The private key file, or the secret itself, or - to ask for it.' }),
  };
  static override flags = passphraseFlags;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(DoCheckpoint);
    const { checkpointSite } = await import('../server/checkpoint.ts');
    await checkpointSite(args, flags);
  }
}
