import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../shell/base-command.ts';

export default class DbToolCheck extends BaseCommand {
  static override summary = "Check a server's store, or a backup, for damage.";
  static override description = 'It reads every record, names each problem, and then exits with status 1.';
  static override examples = ['hdl dbtool check ./svr_1', 'hdl dbtool check /var/backups/handles.sqlite'];
  static override args = {
    store: Args.string({
      description: "A server directory, a backup or a database's URL. Default: the usual server directory.",
      ignoreStdin: true,
    }),
  };
  static override flags = { json: Flags.boolean({ summary: 'Give the problems as JSON.' }) };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(DbToolCheck);
    const { check } = await import('../../database/maintenance.ts');
    if (!(await check(args.store, flags.json))) process.exitCode = 1;
  }
}
