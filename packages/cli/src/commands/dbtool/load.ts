import { Flags } from '@oclif/core';
import { dirAnd, splitOperand } from '../../shell/arguments.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { encodingFlag } from '../../shell/flags.ts';

export default class DbToolLoad extends BaseCommand {
  static override summary = "Run a batch file, or a CSV or TSV file, straight on a server's store.";
  static override description =
    'The log is that of genericbatch, and any failure makes the exit status 1. No server or key is needed: AUTHENTICATE and SESSIONSETUP are passed over, and HOME and UNHOME apply to this store whichever address they name.';
  static override usage = 'dbtool load [DIR] FILE';
  static override examples = [
    'hdl dbtool load ./svr_1 handles.batch',
    'hdl dbtool load ./svr_1 handles.csv --admin 300:12345/ADMIN',
  ];
  static override args = dirAnd('file', 'The batch or table, or - for standard input.');
  static override flags = {
    admin: Flags.string({ helpValue: 'INDEX:HANDLE', summary: 'The administrator of the handles in a table.' }),
    encoding: encodingFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(DbToolLoad);
    const [dir, path] = splitOperand(args.dir, args.file, 'the batch file');
    const { loadBatchFile } = await import('../../database/exchange.ts');
    if (!(await loadBatchFile(dir, path, flags))) process.exitCode = 1;
  }
}
