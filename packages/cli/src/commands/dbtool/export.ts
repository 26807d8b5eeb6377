import { BaseCommand } from '../../shell/base-command.ts';
import { serverDirArg } from '../../shell/flags.ts';
import { chooseOutput, outputArg, outputFlag } from '../../terminal/files.ts';

export default class DbToolExport extends BaseCommand {
  static override summary = "Write all of a server's homed prefixes and handles as JSON Lines.";
  static override description =
    'Nothing is lost: the export holds timestamps, private values and secret keys. A file appears only when it is complete.';
  static override examples = ['hdl dbtool export ./svr_1 handles.jsonl', 'hdl dbtool export | gzip > handles.jsonl.gz'];
  static override args = { dir: serverDirArg, file: outputArg };
  static override flags = { output: outputFlag };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(DbToolExport);
    const { exportStore } = await import('../../database/exchange.ts');
    await exportStore(args.dir, chooseOutput(args.file, flags.output));
  }
}
