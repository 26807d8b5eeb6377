import { BaseCommand } from '../shell/base-command.ts';
import { convertFile, inputArg, outputFlag } from '../terminal/files.ts';

export default class ConvertLocalInfo extends BaseCommand {
  static override summary = 'Turn a binary local_info file into JSON, or JSON into binary.';
  static override examples = ['hdl convert-localinfo ~/.handle/local_info -o local_info.json'];
  static override args = { input: inputArg };
  static override flags = { output: outputFlag };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(ConvertLocalInfo);
    const { convertLocalInfo } = await import('@hdl/convert-siteinfo');
    await convertFile(args.input, flags.output, convertLocalInfo);
  }
}
