import { BaseCommand } from '../../base-command.ts';
import { chooseOutput, isFileName, outputArg, outputFlag } from '../../filter.ts';
import { serverDirArg } from '../../flags.ts';

export default class DbToolExport extends BaseCommand {
  static override summary = "Write all of a server's homed prefixes and handles as JSON Lines.";
  static override description =
    'Nothing is lost: the export holds timestamps, private values and secret keys. A file appears only when it is complete.';
  static override examples = ['hdl dbtool export ./svr_1 handles.jsonl', 'hdl dbtool export | gzip > handles.jsonl.gz'];
  static override args = { dir: serverDirArg, file: outputArg };
  static override flags = { output: outputFlag };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(DbToolExport);
    const output = chooseOutput(args.file, flags.output);
    const { reading } = await import('../../database/stores.ts');
    const { exportToFile, exportToStandardOutput } = await import('../../database/exchange.ts');
    await reading(args.dir, (store) =>
      isFileName(output) ? exportToFile(store, output) : exportToStandardOutput(store),
    );
  }
}
