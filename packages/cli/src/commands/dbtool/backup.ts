import { UsageError } from '@hdl/core';
import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../base-command.ts';
import { chooseOutput } from '../../filter.ts';
import { serverDirArg, serverDirOrDefault } from '../../flags.ts';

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
    const target = chooseOutput(args.file, flags.output);
    if (target === '-') {
      throw new UsageError('A backup needs a file.', { remedy: '"hdl dbtool export" writes into a pipe.' });
    }
    const { requireExisting, requireReplaceable, storeConfigOf, withStore } = await import('@hdl/dbtool');
    const { warn } = await import('../../database/stores.ts');
    if (target) requireReplaceable(target, 'backup');
    const config = requireExisting(storeConfigOf(serverDirOrDefault(args.dir)));
    const file = await withStore(config, { warn, readOnly: true }, (store) => store.checkpoint(target));
    this.log(`Wrote the backup ${file}`);
    return { file };
  }
}
