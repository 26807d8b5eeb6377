import { BaseCommand } from '../shell/base-command.ts';
import { convertFile, inputArg, outputFlag } from '../terminal/files.ts';

export default class ConvertSiteInfo extends BaseCommand {
  static override summary = 'Turn a binary site record into JSON, or JSON into binary.';
  static override examples = [
    'hdl convert-siteinfo siteinfo.bin',
    'hdl convert-siteinfo siteinfo.json -o siteinfo.bin',
  ];
  static override args = { input: inputArg };
  static override flags = { output: outputFlag };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(ConvertSiteInfo);
    const { convertSiteInfo } = await import('@hdl/convert-siteinfo');
    await convertFile(args.input, flags.output, convertSiteInfo);
  }
}
