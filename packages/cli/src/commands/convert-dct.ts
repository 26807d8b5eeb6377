import { BaseCommand } from '../shell/base-command.ts';
import { convertFile, inputArg, outputFlag } from '../terminal/files.ts';

export default class ConvertDct extends BaseCommand {
  static override summary = 'Turn a .dct file into JSON, or JSON into a .dct file.';
  static override examples = ['hdl convert-dct svr_1/config.dct', 'hdl convert-dct config.json -o svr_1/config.dct'];
  static override args = { input: inputArg };
  static override flags = { output: outputFlag };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(ConvertDct);
    const { convertDct } = await import('@hdl/convert-siteinfo');
    await convertFile(args.input, flags.output, convertDct);
  }
}
