import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, encodingFlag, identityFlags } from '../shell/flags.ts';

export default class GenericBatch extends BaseCommand {
  static override summary = 'Run a batch file, or create handles from a CSV or TSV file.';
  static override description =
    'Each operation gets a line in the log. A bad block is reported and skipped whole, and any failure makes the exit ' +
    'status 1. A table needs a column "handle", a column for each type, and --id.';
  static override examples = [
    'hdl genericbatch handles.batch --site ./svr_1',
    'hdl genericbatch handles.batch --check',
    'hdl genericbatch handles.batch handles.log --site ./svr_1 --resume',
    'hdl genericbatch handles.csv --site ./svr_1 --id 300:12345/ADMIN --key ./svr_1/admpriv.bin',
  ];
  static override args = {
    file: Args.string({
      required: true,
      description: 'The batch or table, or - for standard input.',
      ignoreStdin: true,
    }),
    log: Args.string({ description: 'The log file. Default: standard output.', ignoreStdin: true }),
  };
  static override flags = {
    check: Flags.boolean({ exclusive: ['resume'], summary: 'Send nothing: list all faults and warnings by line.' }),
    json: Flags.boolean({ summary: 'Print the results, or the findings of --check, as JSON.' }),
    resume: Flags.boolean({ summary: 'Go on where an interrupted run of this file stopped.' }),
    encoding: encodingFlag,
    ...clientFlags,
    ...identityFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(GenericBatch);
    const { genericBatch } = await import('../batch/run.ts');
    if (!(await genericBatch(args.file, args.log, flags))) process.exitCode = 1;
  }
}
