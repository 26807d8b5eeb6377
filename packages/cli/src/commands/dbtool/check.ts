import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../base-command.ts';
import { serverDirOrDefault } from '../../flags.ts';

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
    const { storeConfigOf, storeConfigOfPlace } = await import('@hdl/dbtool');
    const { checkStore } = await import('@hdl/storage');
    const { JsonReport } = await import('../../json-report.ts');
    const { printLines } = await import('../../terminal.ts');
    const config = args.store ? storeConfigOfPlace(args.store, false) : storeConfigOf(serverDirOrDefault(undefined));
    const report = flags.json ? new JsonReport('problems') : undefined;
    let problems = 0;
    for await (const message of checkStore(config)) {
      problems++;
      await (report ? report.add([{ message }]) : printLines([message]));
    }
    if (report) await report.end({ problems });
    else if (problems === 0) this.log('The store is sound.');
    else console.error('Restore a backup with "hdl dbtool restore", or remove a damaged handle with "hdl dbremove".');
    if (problems > 0) process.exitCode = 1;
  }
}
