import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../shell/base-command.ts';
import { serverDirArg } from '../../shell/flags.ts';
import { chooseOutput } from '../../terminal/files.ts';

export default class DbToolBackup extends BaseCommand {
  static override summary = "Write a consistent backup of a server's store, also while the server runs.";
  static override description =
    'The backup is one SQLite file, whatever the storage, and appears only when it is complete. It holds no keys and no config.dct.';
  static override examples = ['hdl dbtool backup', 'hdl dbtool backup ./svr_1 /var/backups/handles.sqlite'];
  static override enableJsonFlag = true;
  static override args = {
    dir: serverDirArg,
    file: Args.string({
      description: 'The file to write. Default: handles-TIME.sqlite in the server directory.',
      ignoreStdin: true,
    }),
  };
  static override flags = { output: Flags.string({ char: 'o', helpValue: 'FILE', summary: 'The same as FILE.' }) };

  async run(): Promise<{ file: string }> {
    const { args, flags } = await this.parse(DbToolBackup);
    const { backUpTo } = await import('../../database/maintenance.ts');
    const file = await backUpTo(args.dir, chooseOutput(args.file, flags.output));
    this.log(`Wrote the backup ${file}`);
    return { file };
  }
}
