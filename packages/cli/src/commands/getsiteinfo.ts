import { parsePort, serverAndFileArgs } from '../shell/arguments.ts';
import { BaseCommand } from '../shell/base-command.ts';

export default class Getsiteinfo extends BaseCommand {
  static override summary = "Save a running server's site record.";
  static override description = 'The file is in binary form. hdl convert-siteinfo turns it into JSON.';
  static override examples = [
    'hdl getsiteinfo 127.0.0.1 2641 siteinfo.bin',
    'hdl getsiteinfo 127.0.0.1 2641 - | hdl convert-siteinfo',
  ];
  static override args = serverAndFileArgs;

  async run(): Promise<void> {
    const { args } = await this.parse(Getsiteinfo);
    const { fetchSiteInfo } = await import('@hdl/getsiteinfo');
    const { writeOutput } = await import('../terminal/files.ts');
    writeOutput(args.outfile, await fetchSiteInfo(args.host, parsePort(args.port)));
  }
}
