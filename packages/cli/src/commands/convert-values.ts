import { BaseCommand } from '../shell/base-command.ts';
import { convertFile, inputArg, outputFlag } from '../terminal/files.ts';

export default class ConvertValues extends BaseCommand {
  static override summary = 'Turn a binary list of values, such as root_info, into JSON, or JSON into binary.';
  static override examples = ['hdl convert-values root_info', 'hdl convert-values values.json -o root_info'];
  static override args = { input: inputArg };
  static override flags = { output: outputFlag };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(ConvertValues);
    const { convertValues } = await import('@hdl/convert-siteinfo');
    await convertFile(args.input, flags.output, convertValues);
  }
}
