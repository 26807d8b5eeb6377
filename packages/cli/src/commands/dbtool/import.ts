import { Flags } from '@oclif/core';
import type { ImportTotals } from '../../database/exchange.ts';
import { dirAnd, splitOperand } from '../../shell/arguments.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { encodingFlag } from '../../shell/flags.ts';

export default class DbToolImport extends BaseCommand {
  static override summary = "Add the handles and homed prefixes of an export to a server's store.";
  static override description =
    'Records keep their timestamps. One that is already there is passed over, so an interrupted import can be run again. A bad line is reported and makes the exit status 1.';
  static override usage = 'dbtool import [DIR] FILE';
  static override examples = ['hdl dbtool import ./svr_1 handles.jsonl', 'zcat handles.jsonl.gz | hdl dbtool import -'];
  static override enableJsonFlag = true;
  static override args = dirAnd('file', 'The JSON Lines file, or - for standard input.');
  static override flags = {
    overwrite: Flags.boolean({ summary: 'Replace a handle that exists with other values.' }),
    encoding: encodingFlag,
  };

  async run(): Promise<ImportTotals> {
    const { args, flags } = await this.parse(DbToolImport);
    const [dir, file] = splitOperand(args.dir, args.file, 'the file to import');
    const { writing } = await import('../../database/stores.ts');
    const { importFile } = await import('../../database/exchange.ts');
    const totals = await writing(dir, 'dbtool', (writer) => importFile(writer, file, flags));
    this.log(`${totals.written} written, ${totals.unchanged} already there, ${totals.failed} failed.`);
    if (totals.failed > 0) process.exitCode = 1;
    return totals;
  }
}
