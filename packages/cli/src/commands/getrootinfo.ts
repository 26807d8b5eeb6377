import { parsePort, serverAndFileArgs } from '../shell/arguments.ts';
import { BaseCommand } from '../shell/base-command.ts';

export default class Getrootinfo extends BaseCommand {
  static override summary = "Save a root server's record of 0.NA/0.NA.";
  static override description = 'The file has the form of ~/.handle/root_info. No signature is checked.';
  static override examples = ['hdl getrootinfo 127.0.0.1 2641 root_info'];
  static override args = serverAndFileArgs;

  async run(): Promise<void> {
    const { args } = await this.parse(Getrootinfo);
    const { ResponseError } = await import('@hdl/client');
    const { fetchRootInfo } = await import('@hdl/getsiteinfo');
    const { writeOutput } = await import('../terminal/files.ts');
    try {
      writeOutput(args.outfile, await fetchRootInfo(args.host, parsePort(args.port)));
    } catch (error) {
      if (error instanceof ResponseError) error.message = `got response: ${error.message}`;
      throw error;
    }
  }
}
